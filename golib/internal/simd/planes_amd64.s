#include "go_asm.h"
#include "textflag.h"

#define PLANES_BYTES (64*const_MaxPlanes)

#define ARGUMENTS \
	MOVQ sum+0(FP), R9            \
	MOVQ columns+8(FP), SI        \
	MOVQ counts+16(FP), DI        \
	MOVQ reached_base+24(FP), R10 \
	MOVQ reached_len+32(FP), R12  \
	MOVQ Sum_Depth(R9), DX        \
	MOVQ Sum_Stride(R9), R13      \
	SHLQ $6, R13

// BEGIN_BLOCK points R8 and CX at the chosen columns.
#define BEGIN_BLOCK MOVQ Sum_Chosen(R9), R8; MOVQ (Sum_Chosen+8)(R9), CX

// END_BLOCK keeps the planes unless the zero flag is set, and sets that flag if no block is left.
#define END_BLOCK \
	LEAQ    PLANES_BYTES(DI), AX \
	CMOVQNE AX, DI               \
	ADDQ    R13, SI              \
	ADDQ    $64, R10             \
	DECQ    R12

// PLACE is where the k-th column from a list lies in a block.
#define PLACE(k, list, to) RORXL $26, (4*k)(list), to

#define FETCH(k) PLACE(k, R14, AX); PREFETCHT0 (R11)(AX*1)

// FETCH_EIGHT, for AVX2, prefetches the columns at R14 of the block at R11, and moves on, to the next block if need be.
// R15 is the end of the chosen columns, and the frame holds the last block.
#define FETCH_EIGHT \
	FETCH(0); FETCH(1); FETCH(2); FETCH(3); FETCH(4); FETCH(5); FETCH(6); FETCH(7) \
	ADDQ    $32, R14            \
	LEAQ    (R11)(R13*1), AX    \
	CMPQ    AX, 64(SP)          \
	CMOVQHI R11, AX             \
	CMPQ    R14, R15            \
	CMOVQEQ Sum_Chosen(R9), R14 \
	CMOVQEQ AX, R11

// LOAD reads the k-th of the next eight columns, and prefetches it from the block at R11.
#define LOAD(k, z) MOVL (4*k)(R8), AX; SHLQ $6, AX; PREFETCHT0 (R11)(AX*1); VMOVDQU64 (SI)(AX*1), z

// ADD is a carry-save adder: it adds a and b to sum, and leaves the carry in a.
#define ADD(sum, a, b) VPTERNLOGQ $0x96, a, b, sum; VPTERNLOGQ $0xD4, sum, b, a

// CARRY adds Z16 to plane p, held in z, and goes on only if there is a plane above.
#define CARRY(p, z) VPXORQ Z16, z, z; VPANDNQ Z16, z, Z16; CMPQ DX, $(p+1); JEQ next

// FINISH stores plane p, and folds it into the comparison by a majority vote.
#define FINISH(p, z) VMOVDQU64 z, (64*p)(DI); VPTERNLOGQ.BCST $0xE8, (Sum_Threshold+8*p)(R9), z, Z16; CMPQ DX, $(p+1); JEQ done

// Equals addColumnsGo. Plane p lives in register Zp, and eight columns cost seven adders (Harley and Seal).
TEXT ·addColumnsAVX512(SB), NOSPLIT, $0-48
	ARGUMENTS

block:
	BEGIN_BLOCK
	LEAQ    -1(R12), R11
	MOVL    $2, AX
	CMPQ    R11, AX
	CMOVQGT AX, R11
	IMULQ   R13, R11
	ADDQ    SI, R11      // the next block but one, or the last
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
	VPTESTMQ  Z16, Z16, K1
	KORTESTB  K1, K1
	END_BLOCK
	JNZ       block
	VZEROUPPER
	RET

// HALF_ADD is ADD on half a block, and leaves the carry in its last argument. a and b may be in memory.
#define HALF_ADD(sum, a, b, carry) VPXOR a, sum, Y15; VPXOR b, sum, carry; VPXOR b, Y15, sum; VPOR Y15, carry, carry; VPXOR sum, carry, carry
#define ADD2(sumLow, sumHigh, aLow, aHigh, bLow, bHigh) HALF_ADD(sumLow, aLow, bLow, aLow); HALF_ADD(sumHigh, aHigh, bHigh, aHigh)

// PAIR adds two columns to plane 0, and leaves the carry in low and high.
#define PAIR(k, low, high) \
	PLACE(k, R8, AX); PLACE((k+1), R8, BX)    \
	HALF_ADD(Y0, (SI)(AX*1), (SI)(BX*1), low) \
	HALF_ADD(Y1, 32(SI)(AX*1), 32(SI)(BX*1), high)

// RIPPLE adds carry to the half of a plane in memory, and leaves the next carry.
#define RIPPLE(half, carry) VPXOR half, carry, Y15; VMOVDQU Y15, half; VPANDN carry, Y15, carry

// The same with three planes in registers, and the others in memory. Every other carry waits in the frame, so
// that only one for each 16 columns ripples through those. The prefetches run 24 columns ahead.
TEXT ·addColumnsAVX2(SB), NOSPLIT, $72-48
	ARGUMENTS
	SHLQ  $6, DX
	LEAQ  -1(R12), AX
	IMULQ R13, AX
	ADDQ  SI, AX
	MOVQ  AX, 64(SP)
	BEGIN_BLOCK
	MOVQ  R8, R14
	LEAQ  (R8)(CX*4), R15
	MOVQ  SI, R11
	FETCH_EIGHT
	FETCH_EIGHT
	FETCH_EIGHT

block:
	BEGIN_BLOCK
	VPXOR X0, X0, X0
	VPXOR X1, X1, X1
	VPXOR X2, X2, X2
	VPXOR X3, X3, X3
	VPXOR X4, X4, X4
	VPXOR X5, X5, X5
	VMOVDQU Y0, (SP)
	VMOVDQU Y0, 32(SP)
	MOVL  $192, BX

zero:
	VMOVDQU Y0, (DI)(BX*1)
	VMOVDQU Y0, 32(DI)(BX*1)
	ADDQ    $64, BX
	CMPQ    BX, DX
	JL      zero

eight:
	FETCH_EIGHT
	PAIR(0, Y6, Y7)
	PAIR(2, Y8, Y9)
	ADD2(Y2, Y3, Y6, Y7, Y8, Y9)
	PAIR(4, Y8, Y9)
	PAIR(6, Y10, Y11)
	ADD2(Y2, Y3, Y8, Y9, Y10, Y11)
	ADD2(Y4, Y5, Y6, Y7, Y8, Y9)
	ADDQ    $32, R8
	TESTQ   $8, CX
	JNZ     sixteen
	VMOVDQU Y6, (SP)
	VMOVDQU Y7, 32(SP)
	SUBQ    $8, CX
	JMP     eight

sixteen:
	VMOVDQU (SP), Y8
	VMOVDQU 32(SP), Y9
	VMOVDQU 192(DI), Y10
	VMOVDQU 224(DI), Y11
	ADD2(Y10, Y11, Y6, Y7, Y8, Y9)
	VMOVDQU Y10, 192(DI)
	VMOVDQU Y11, 224(DI)
	MOVL    $256, BX
	JMP     carried

carry:
	RIPPLE((DI)(BX*1), Y6)
	RIPPLE(32(DI)(BX*1), Y7)
	ADDQ $64, BX

carried:
	CMPQ     BX, DX
	JL       carry
	SUBQ     $8, CX
	JG       eight
	VMOVDQU  Y0, (DI)
	VMOVDQU  Y1, 32(DI)
	VMOVDQU  Y2, 64(DI)
	VMOVDQU  Y3, 96(DI)
	VMOVDQU  Y4, 128(DI)
	VMOVDQU  Y5, 160(DI)
	VPCMPEQD Y0, Y0, Y0
	VMOVDQA  Y0, Y1
	XORL     BX, BX
	LEAQ     Sum_Threshold(R9), AX

compare:
	CMPQ  (AX), $0
	JEQ   needed
	VPOR  (DI)(BX*1), Y0, Y0
	VPOR  32(DI)(BX*1), Y1, Y1
	JMP   compared

needed:
	VPAND (DI)(BX*1), Y0, Y0
	VPAND 32(DI)(BX*1), Y1, Y1

compared:
	ADDQ    $8, AX
	ADDQ    $64, BX
	CMPQ    BX, DX
	JL      compare
	VMOVDQU Y0, (R10)
	VMOVDQU Y1, 32(R10)
	VPOR    Y0, Y1, Y0
	VPTEST  Y0, Y0
	END_BLOCK
	JNZ     block
	VZEROUPPER
	RET
