#include "textflag.h"

// Both equal tallyGo.

#define TALLY(increment, width) \
	MOVQ counts+0(FP), DI       \
	MOVQ steps_base+8(FP), SI   \
	MOVQ steps_len+16(FP), CX   \
	JMP  test                   \
eight:                       \
	MOVL 0(SI), AX              \
	MOVL 4(SI), BX              \
	MOVL 8(SI), DX              \
	MOVL 12(SI), R8             \
	MOVL 16(SI), R9             \
	MOVL 20(SI), R10            \
	MOVL 24(SI), R11            \
	MOVL 28(SI), R12            \
	increment (DI)(AX*width)    \
	increment (DI)(BX*width)    \
	increment (DI)(DX*width)    \
	increment (DI)(R8*width)    \
	increment (DI)(R9*width)    \
	increment (DI)(R10*width)   \
	increment (DI)(R11*width)   \
	increment (DI)(R12*width)   \
	ADDQ $32, SI                \
test:                        \
	SUBQ $8, CX                 \
	JGE  eight                  \
	ADDQ $8, CX                 \
	JMP  rest                   \
one:                         \
	MOVL (SI)(CX*4), AX         \
	increment (DI)(AX*width)    \
rest:                        \
	DECQ CX                     \
	JGE  one                    \
	RET

TEXT ·tally8AVX2(SB), NOSPLIT, $0-32
	TALLY(INCB, 1)

TEXT ·tally32AVX2(SB), NOSPLIT, $0-32
	TALLY(INCL, 4)
