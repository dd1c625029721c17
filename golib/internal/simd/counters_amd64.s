#include "textflag.h"
#include "unrolled_amd64.h"

#define ARGUMENTS \
	MOVQ counts+0(FP), DI    \
	MOVQ rows_base+8(FP), SI \
	MOVQ rows_len+16(FP), CX

// The first two equal tallyGo.
#define TALLY(increment, width) \
	ARGUMENTS                 \
	JMP  test                 \
eight:                        \
	MOVL 0(SI), AX            \
	MOVL 4(SI), BX            \
	MOVL 8(SI), DX            \
	MOVL 12(SI), R8           \
	MOVL 16(SI), R9           \
	MOVL 20(SI), R10          \
	MOVL 24(SI), R11          \
	MOVL 28(SI), R12          \
	increment (DI)(AX*width)  \
	increment (DI)(BX*width)  \
	increment (DI)(DX*width)  \
	increment (DI)(R8*width)  \
	increment (DI)(R9*width)  \
	increment (DI)(R10*width) \
	increment (DI)(R11*width) \
	increment (DI)(R12*width) \
	ADDQ $32, SI              \
test:                         \
	SUBQ $8, CX               \
	JGE  eight                \
	ADDQ $8, CX               \
	JMP  rest                 \
one:                          \
	MOVL (SI)(CX*4), AX       \
	increment (DI)(AX*width)  \
rest:                         \
	DECQ CX                   \
	JGE  one                  \
	RET

TEXT ·tally8AVX2(SB), NOSPLIT, $0-32
	TALLY(INCB, 1)

TEXT ·tally32AVX2(SB), NOSPLIT, $0-32
	TALLY(INCL, 4)

// The others equal the Go loops of their names, where counters are bytes.

#define REACHING(at) \
	MOVL    at(SI), AX     \
	MOVBLZX (DI)(AX*1), DX \
	INCL    DX             \
	MOVB    DX, (DI)(AX*1) \
	MOVL    AX, (R8)(BX*4) \
	XORL    R9, DX         \
	CMPB    DX, $1         \
	ADCQ    $0, BX

TEXT ·tallyReachingAVX2(SB), NOSPLIT, $0-56
	ARGUMENTS
	MOVBLZX need+32(FP), R9
	MOVQ    found+40(FP), R8
	XORL    BX, BX
	UNROLLED(REACHING)
	MOVQ    BX, filled+48(FP)
	RET

#define MARKING(at) \
	MOVL  at(SI), AX \
	INCB  (DI)(AX*1) \
	SHLXQ AX, R9, DX \
	SHRL  $6, AX     \
	ORQ   DX, (R8)(AX*8)

TEXT ·tallyMarkingAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS
	MOVQ words+32(FP), R8
	MOVL $1, R9
	UNROLLED(MARKING)
	RET

#define LOOK_UP(at) MOVL at(SI), AX; MOVBLZX (DI)(AX*1), AX; MOVL AX, at(SI)(R8*1)

TEXT ·lookUpAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS
	MOVQ values+32(FP), R8
	SUBQ SI, R8
	UNROLLED(LOOK_UP)
	RET

#define RESET(at) MOVL at(SI), AX; MOVB $0, (DI)(AX*1)

TEXT ·resetAVX2(SB), NOSPLIT, $0-32
	ARGUMENTS
	UNROLLED(RESET)
	RET

#define TALLY_SLOT(at) ANDNL at(SI), R8, AX; INCW (DI)(AX*2)

TEXT ·tallySlotsAVX2(SB), NOSPLIT, $0-40
	ARGUMENTS
	MOVQ mask+32(FP), R8
	NOTL R8
	UNROLLED(TALLY_SLOT)
	RET

#define KEEP_SLOT(at) \
	MOVL  at(SI), AX      \
	MOVL  AX, (R10)(BX*4) \
	ANDL  R8, AX          \
	CMPW  (DI)(AX*2), R9  \
	SBBQ  $-1, BX

TEXT ·keepSlotsAVX2(SB), NOSPLIT, $0-56
	ARGUMENTS
	MOVQ    mask+32(FP), R8
	MOVWLZX need+40(FP), R9
	MOVQ    SI, R10
	XORL    BX, BX
	UNROLLED(KEEP_SLOT)
	MOVQ    BX, kept+48(FP)
	RET
