#include "textflag.h"

// These equal packGo and unpackGo. They touch nothing past the end, where another thread may be writing.

TEXT ·packAVX512(SB), NOSPLIT, $0-80
	MOVQ  high_base+0(FP), SI
	MOVQ  high_len+8(FP), CX
	MOVQ  low_base+24(FP), DX
	VMOVQ shift+48(FP), X0
	MOVQ  out_base+56(FP), DI
	XORQ  BX, BX
	JMP   test

vector:
	VMOVDQU32 (SI)(BX*4), Z1
	VPSLLD    X0, Z1, Z1
	VPORD     (DX)(BX*4), Z1, Z1
	VMOVDQU32 Z1, (DI)(BX*4)
	ADDQ      $16, BX
	SUBQ      $16, CX

test:
	CMPQ  CX, $16
	JG    vector
	MOVL  $-1, AX
	BZHIL CX, AX, AX
	KMOVW AX, K1
	VMOVDQU32.Z (SI)(BX*4), K1, Z1
	VMOVDQU32.Z (DX)(BX*4), K1, Z2
	VPSLLD    X0, Z1, Z1
	VPORD     Z2, Z1, Z1
	VMOVDQU32 Z1, K1, (DI)(BX*4)
	VZEROUPPER
	RET

TEXT ·packAVX2(SB), NOSPLIT, $0-80
	MOVQ  high_base+0(FP), SI
	MOVQ  high_len+8(FP), R8
	MOVQ  low_base+24(FP), DX
	MOVQ  shift+48(FP), CX
	MOVQ  out_base+56(FP), DI
	VMOVQ CX, X0
	JMP   test

vector:
	VMOVDQU (SI)(R8*4), Y1
	VPSLLD  X0, Y1, Y1
	VPOR    (DX)(R8*4), Y1, Y1
	VMOVDQU Y1, (DI)(R8*4)

test:
	SUBQ $8, R8
	JGE  vector
	ADDQ $8, R8
	JMP  rest

single:
	SHLXL CX, (SI)(R8*4), AX
	ORL   (DX)(R8*4), AX
	MOVL  AX, (DI)(R8*4)

rest:
	DECQ R8
	JGE  single
	VZEROUPPER
	RET

TEXT ·unpackAVX512(SB), NOSPLIT, $0-112
	MOVQ  packed_base+0(FP), SI
	MOVQ  packed_len+8(FP), CX
	MOVQ  shift+24(FP), DX
	MOVL  constant+32(FP), AX
	MOVQ  constants_base+40(FP), R8
	MOVQ  high_base+64(FP), R9
	MOVQ  low_base+88(FP), R10
	VMOVQ DX, X0
	VPBROADCASTD AX, Z1
	MOVL  $-1, AX
	BZHIL DX, AX, DX
	VPBROADCASTD DX, Z2
	XORQ  BX, BX
	JMP   test

vector:
	VMOVDQU32 (SI)(BX*4), Z3
	VPSRLD    X0, Z3, Z4
	VPANDD    Z2, Z3, Z3
	VMOVDQU32 Z1, (R8)(BX*4)
	VMOVDQU32 Z4, (R9)(BX*4)
	VMOVDQU32 Z3, (R10)(BX*4)
	ADDQ      $16, BX
	SUBQ      $16, CX

test:
	CMPQ  CX, $16
	JG    vector
	BZHIL CX, AX, AX
	KMOVW AX, K1
	VMOVDQU32.Z (SI)(BX*4), K1, Z3
	VPSRLD    X0, Z3, Z4
	VPANDD    Z2, Z3, Z3
	VMOVDQU32 Z1, K1, (R8)(BX*4)
	VMOVDQU32 Z4, K1, (R9)(BX*4)
	VMOVDQU32 Z3, K1, (R10)(BX*4)
	VZEROUPPER
	RET

TEXT ·unpackAVX2(SB), NOSPLIT, $0-112
	MOVQ  packed_base+0(FP), SI
	MOVQ  packed_len+8(FP), CX
	MOVQ  shift+24(FP), DX
	MOVL  constant+32(FP), DI
	MOVQ  constants_base+40(FP), R8
	MOVQ  high_base+64(FP), R9
	MOVQ  low_base+88(FP), R10
	VMOVQ DX, X0
	VMOVD DI, X1
	VPBROADCASTD X1, Y1
	MOVL  $-1, AX
	BZHIL DX, AX, AX
	VMOVD AX, X2
	VPBROADCASTD X2, Y2
	XORQ  BX, BX
	JMP   test

vector:
	VMOVDQU (SI)(BX*4), Y3
	VPSRLD  X0, Y3, Y4
	VPAND   Y2, Y3, Y3
	VMOVDQU Y1, (R8)(BX*4)
	VMOVDQU Y4, (R9)(BX*4)
	VMOVDQU Y3, (R10)(BX*4)
	ADDQ    $8, BX

test:
	LEAQ 8(BX), AX
	CMPQ AX, CX
	JLE  vector
	JMP  rest

single:
	MOVL  (SI)(BX*4), AX
	SHRXL DX, AX, R11
	BZHIL DX, AX, AX
	MOVL  DI, (R8)(BX*4)
	MOVL  R11, (R9)(BX*4)
	MOVL  AX, (R10)(BX*4)
	INCQ  BX

rest:
	CMPQ BX, CX
	JL   single
	VZEROUPPER
	RET
