#include "go_asm.h"
#include "textflag.h"

// ADD_NODE puts the node in AX into the signature in R10 and R11. If its bit was set already, it takes one
// from R12, down to zero. It uses CX.
#define ADD_NODE \
	MOVQ    R10, CX      \
	TESTB   $64, AX      \
	CMOVQNE R11, CX      \
	BTSQ    AX, CX       \
	SBBQ    $0, R12      \
	ADCQ    $0, R12      \
	TESTB   $64, AX      \
	CMOVQEQ CX, R10      \
	CMOVQNE CX, R11

// Equals dealGo. It is scalar: what it adds is a prefetch, as the cursors are too many for the processor to follow.
TEXT ·dealAVX2(SB), NOSPLIT, $0-72
	MOVQ ranks+24(FP), SI
	MOVQ shift+48(FP), R13
	MOVQ next+56(FP), R8
	MOVQ entries+64(FP), DI
	XORQ R9, R9 // r

row:
	LEAQ 1(R9), AX
	CMPQ AX, offsets_len+8(FP)
	JGE  done
	MOVQ offsets_base+0(FP), AX
	MOVQ (AX)(R9*8), BX
	MOVQ 8(AX)(R9*8), DX
	XORQ R10, R10
	XORQ R11, R11
	MOVQ skipped+40(FP), R12 // the need
	LEAQ (BX)(R12*1), R14
	JMP  skipTest

skip:
	MOVL (SI)(BX*4), AX
	ADD_NODE
	INCQ BX

skipTest:
	CMPQ BX, R14
	JL   skip
	MOVL first+32(FP), R15
	ADDQ R9, R15
	SHLQ $8, R15
	INCQ R9

node:
	CMPQ       BX, DX
	JGE        row
	MOVL       (SI)(BX*4), AX
	BZHIL      R13, AX, CX
	MOVQ       (R8)(CX*8), R14
	INCQ       (R8)(CX*8)
	LEAQ       (R14)(R14*2), R14
	PREFETCHT0 192(DI)(R14*8)
	SHRXL      R13, AX, CX
	SHLQ       $40, CX
	ORQ        R15, CX
	ORQ        R12, CX
	MOVQ       R10, Signature_Low(DI)(R14*8)
	MOVQ       R11, Signature_High(DI)(R14*8)
	MOVQ       CX, Entry_Tag(DI)(R14*8)
	ADD_NODE
	INCQ       BX
	JMP        node

done:
	RET
