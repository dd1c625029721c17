#include "textflag.h"

// Both equal tallyGo.

#define TALLY(increment, width) \
	MOVQ counts+0(FP), DI        \
	MOVQ steps_base+8(FP), SI    \
	MOVQ steps_len+16(FP), CX    \
	JMP  test                    \
four:                            \
	MOVL (SI), AX                \
	MOVL 4(SI), BX               \
	MOVL 8(SI), DX               \
	MOVL 12(SI), R8              \
	increment (DI)(AX*width)     \
	increment (DI)(BX*width)     \
	increment (DI)(DX*width)     \
	increment (DI)(R8*width)     \
	ADDQ $16, SI                 \
test:                            \
	SUBQ $4, CX                  \
	JGE  four                    \
	ADDQ $4, CX                  \
	JMP  rest                    \
one:                             \
	MOVL (SI)(CX*4), AX          \
	increment (DI)(AX*width)     \
rest:                            \
	DECQ CX                      \
	JGE  one                     \
	RET

TEXT ·tally8AVX2(SB), NOSPLIT, $0-32
	TALLY(INCB, 1)

TEXT ·tally32AVX2(SB), NOSPLIT, $0-32
	TALLY(INCL, 4)
