#include "textflag.h"

// LOAD fetches the k-th of the next eight columns.
#define LOAD(k, z) MOVL (4*k)(R8), AX; SHLQ $6, AX; VMOVDQU64 (SI)(AX*1), z

// ADD is a carry-save adder: it adds a and b to sum, and leaves the carry in a.
#define ADD(sum, a, b) VPTERNLOGQ $0x96, a, b, sum; VPTERNLOGQ $0xD4, sum, b, a

// CARRY adds Z16 to plane p, held in z, and goes on only if there is a plane above.
#define CARRY(p, z) VPXORQ Z16, z, z; VPANDNQ Z16, z, Z16; CMPQ DX, $(p+1); JEQ next

// FINISH stores plane p, and folds it into the comparison by a majority vote.
#define FINISH(p, z) VMOVDQU64 z, (64*p)(DI); VPTERNLOGQ.BCST $0xE8, (8*p)(R9), z, Z16; CMPQ DX, $(p+1); JEQ done

// Equals addColumnsGo. Plane p lives in register Zp, and eight columns cost seven adders (Harley and Seal).
TEXT ·addColumnsAVX512(SB), NOSPLIT, $0-64
	MOVQ columns+0(FP), SI
	MOVQ chosen_base+8(FP), R8
	MOVQ chosen_len+16(FP), CX
	MOVQ depth+32(FP), DX
	MOVQ threshold+40(FP), R9
	MOVQ counts+48(FP), DI
	MOVQ reached+56(FP), R10
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPXOR X2, X2, X2
	VPXOR X3, X3, X3
	VPXOR X4, X4, X4
	VPXOR X5, X5, X5
	VPXOR X6, X6, X6
	VPXOR X7, X7, X7
	VPXOR X8, X8, X8
	VPXOR X9, X9, X9
	VPXOR X10, X10, X10
	VPXOR X11, X11, X11
	VPXOR X12, X12, X12
	VPXOR X13, X13, X13
	VPXOR X14, X14, X14
	VPXOR X15, X15, X15

eight:
	LOAD(0, Z16)
	LOAD(1, Z17)
	LOAD(2, Z18)
	LOAD(3, Z19)
	LOAD(4, Z20)
	LOAD(5, Z21)
	LOAD(6, Z22)
	LOAD(7, Z23)
	ADD(Z0, Z16, Z17)
	ADD(Z0, Z18, Z19)
	ADD(Z0, Z20, Z21)
	ADD(Z0, Z22, Z23)
	ADD(Z1, Z16, Z18)
	ADD(Z1, Z20, Z22)
	ADD(Z2, Z16, Z20)
	CARRY(3, Z3)
	CARRY(4, Z4)
	CARRY(5, Z5)
	CARRY(6, Z6)
	CARRY(7, Z7)
	CARRY(8, Z8)
	CARRY(9, Z9)
	CARRY(10, Z10)
	CARRY(11, Z11)
	CARRY(12, Z12)
	CARRY(13, Z13)
	CARRY(14, Z14)
	CARRY(15, Z15)

next:
	ADDQ $32, R8
	SUBQ $8, CX
	JG   eight
	VPTERNLOGQ $0xFF, Z16, Z16, Z16
	FINISH(0, Z0)
	FINISH(1, Z1)
	FINISH(2, Z2)
	FINISH(3, Z3)
	FINISH(4, Z4)
	FINISH(5, Z5)
	FINISH(6, Z6)
	FINISH(7, Z7)
	FINISH(8, Z8)
	FINISH(9, Z9)
	FINISH(10, Z10)
	FINISH(11, Z11)
	FINISH(12, Z12)
	FINISH(13, Z13)
	FINISH(14, Z14)
	FINISH(15, Z15)

done:
	VMOVDQU64 Z16, (R10)
	VZEROUPPER
	RET

// Equals unsliceGo. From the top plane down, it doubles the counters and adds the plane's bits.
TEXT ·unsliceAVX512(SB), NOSPLIT, $0-24
	MOVQ  word+0(FP), SI
	MOVQ  depth+8(FP), CX
	MOVQ  out+16(FP), DI
	SHLQ  $6, CX
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPTERNLOGQ $0xFF, Z2, Z2, Z2

plane:
	KMOVD  -64(SI)(CX*1), K1
	KMOVD  -60(SI)(CX*1), K2
	VPADDW Z0, Z0, Z0
	VPADDW Z1, Z1, Z1
	VPSUBW Z2, Z0, K1, Z0
	VPSUBW Z2, Z1, K2, Z1
	SUBQ   $64, CX
	JG     plane
	VMOVDQU16 Z0, (DI)
	VMOVDQU16 Z1, 64(DI)
	VZEROUPPER
	RET
