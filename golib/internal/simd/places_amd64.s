#include "go_asm.h"
#include "textflag.h"

// Equals packGo, on whole vectors.
TEXT ·packRowAVX2(SB), NOSPLIT, $0-40
	MOVQ  high+0(FP), SI
	MOVQ  low+8(FP), DX
	MOVQ  out+16(FP), DI
	MOVQ  n+24(FP), CX
	VMOVQ shift+32(FP), X0
	XORL  BX, BX

vector:
	VMOVDQU (SI)(BX*4), Y1
	VPSLLD  X0, Y1, Y1
	VPOR    (DX)(BX*4), Y1, Y1
	VMOVDQU Y1, (DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JL      vector
	VZEROUPPER
	RET

// Equals the Go loop of Short. An empty row, whose block may be gone, reads a table instead, and so costs no branch.
TEXT ·unpackShortAVX2(SB), NOSPLIT, $0-48
	LEAQ     ·setBits(SB), R14
	MOVQ     u+0(FP), R15
	MOVQ     places_base+8(FP), SI
	MOVL     first+32(FP), R13
	MOVQ     Unpacking_Constants(R15), R8
	MOVQ     Unpacking_High(R15), R9
	MOVQ     Unpacking_Low(R15), R10
	MOVQ     Unpacking_Numbers(R15), R11
	MOVQ     Unpacking_Blocks(R15), R12
	MOVQ     Unpacking_Filled(R15), DI
	VMOVQ    Unpacking_Shift(R15), X0
	VPCMPEQD Y2, Y2, Y2
	VPSLLD   X0, Y2, Y2
	MOVQ     places_len+16(FP), CX
	JMP      test

row:
	MOVL  Place_Count(SI), BX
	CMPL  BX, $const_longestPlaced
	JA    done
	LEAQ  8(DI)(BX*1), AX
	CMPQ  AX, (Unpacking_Constants+8)(R15)
	JG    done
	MOVL  R13, AX
	TESTQ R11, R11
	JZ    numbered
	MOVL  (R11)(R13*4), AX

numbered:
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	MOVL         Place_Block(SI), AX
	LEAQ         (AX)(AX*2), AX
	MOVQ         (R12)(AX*8), DX
	MOVL         Place_Start(SI), AX
	LEAQ         (DX)(AX*4), DX
	TESTL        BX, BX
	CMOVQEQ      R14, DX
	MOVQ         DI, AX
	ADDQ         BX, DI

vector:
	VMOVDQU (DX), Y3
	VPSRLD  X0, Y3, Y4
	VPANDN  Y3, Y2, Y3
	VMOVDQU Y1, (R8)(AX*4)
	VMOVDQU Y4, (R9)(AX*4)
	VMOVDQU Y3, (R10)(AX*4)
	ADDQ    $32, DX
	ADDQ    $8, AX
	CMPQ    AX, DI
	JL      vector
	ADDQ    $Place__size, SI
	INCL    R13

test:
	DECQ CX
	JGE  row

done:
	MOVQ DI, Unpacking_Filled(R15)
	SUBL first+32(FP), R13
	MOVQ R13, done+40(FP)
	VZEROUPPER
	RET

#define PACK(at) \
	VMOVDQU (ShortRow_Neighbors+at)(SI), Y1    \
	VPSLLD  X0, Y1, Y1                         \
	VPOR    (ShortRow_Overlaps+at)(SI), Y1, Y1 \
	VMOVDQU Y1, at(DI)(DX*4)

// Equals the Go loop of PackShort.
TEXT ·packShortAVX2(SB), NOSPLIT, $0-64
	MOVQ  rows_base+0(FP), SI
	MOVQ  rows_len+8(FP), CX
	VMOVQ shift+24(FP), X0
	MOVQ  block+32(FP), DI
	MOVL  id+40(FP), R9
	MOVL  start+44(FP), DX
	MOVQ  places+48(FP), R8
	XORL  R10, R10

row:
	PACK(0); PACK(32); PACK(64); PACK(96)
	MOVL    ShortRow_Size(SI), AX
	TESTL   AX, AX
	CMOVLMI R10, AX
	MOVL    R9, Place_Block(R8)
	MOVL    DX, Place_Start(R8)
	MOVL    AX, Place_Count(R8)
	ADDL    AX, DX
	ADDQ    $ShortRow__size, SI
	ADDQ    $Place__size, R8
	DECQ    CX
	JNZ     row
	MOVQ    DX, end+56(FP)
	VZEROUPPER
	RET
