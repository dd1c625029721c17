#include "textflag.h"

// Equals intersectGo. The inner loop is over mine, so its length is the same each time, and predictable.
TEXT ·intersectAVX512(SB), NOSPLIT, $0-96
	MOVQ offsets+0(FP), R8
	MOVQ members+8(FP), SI
	MOVQ mine_base+16(FP), R9
	MOVQ rows_base+40(FP), R10
	MOVQ overlaps_base+64(FP), DI
	MOVQ $-1, R14
	XORQ BX, BX
	XORQ R13, R13 // read
	JMP  test

row:
	MOVL (R10)(BX*4), AX
	MOVQ (R8)(AX*8), R11
	MOVQ 8(R8)(AX*8), R12
	SUBQ R11, R12 // members left
	ADDQ R12, R13
	LEAQ (SI)(R11*4), R11
	XORL DX, DX

vector:
	MOVL        $16, AX
	CMPQ        R12, AX
	CMOVQLT     R12, AX
	BZHIL       AX, R14, AX
	KMOVW       AX, K1
	VMOVDQU32.Z (R11), K1, Z0
	VPBROADCASTD R14, Z1
	MOVQ        mine_len+24(FP), CX

node:
	VPXORD.BCST -4(R9)(CX*4), Z0, Z2
	VPMINUD     Z2, Z1, Z1 // zero where a node has matched
	DECQ        CX
	JG          node
	VPTESTNMD   Z1, Z1, K1, K1
	KMOVW       K1, AX
	POPCNTL     AX, AX
	ADDL        AX, DX
	ADDQ        $64, R11
	SUBQ        $16, R12
	JG          vector
	MOVL        DX, (DI)(BX*4)
	INCQ        BX

test:
	CMPQ BX, rows_len+48(FP)
	JL   row
	MOVQ R13, read+88(FP)
	VZEROUPPER
	RET
