#include "textflag.h"

// These equal sumRowsGo, scaleGo and dependGo, but for the order of the additions.

TEXT ·sumRowsAVX512(SB), NOSPLIT, $0-40
	MOVQ   table+0(FP), SI
	MOVQ   rows_base+8(FP), R8
	MOVQ   rows_len+16(FP), CX
	MOVQ   sum+32(FP), DI
	VXORPD Z0, Z0, Z0
	VXORPD Z1, Z1, Z1
	VXORPD Z2, Z2, Z2
	VXORPD Z3, Z3, Z3
	JMP    test

pair:
	MOVL   (R8), AX
	MOVL   4(R8), BX
	SHLQ   $7, AX
	SHLQ   $7, BX
	VADDPD (SI)(AX*1), Z0, Z0
	VADDPD 64(SI)(AX*1), Z1, Z1
	VADDPD (SI)(BX*1), Z2, Z2
	VADDPD 64(SI)(BX*1), Z3, Z3
	ADDQ   $8, R8

test:
	SUBQ   $2, CX
	JGE    pair
	TESTQ  $1, CX
	JZ     done
	MOVL   (R8), AX
	SHLQ   $7, AX
	VADDPD (SI)(AX*1), Z0, Z0
	VADDPD 64(SI)(AX*1), Z1, Z1

done:
	VADDPD  Z2, Z0, Z0
	VADDPD  Z3, Z1, Z1
	VMOVUPD Z0, (DI)
	VMOVUPD Z1, 64(DI)
	VZEROUPPER
	RET

TEXT ·sumRowsAVX2(SB), NOSPLIT, $0-40
	MOVQ   table+0(FP), SI
	MOVQ   rows_base+8(FP), R8
	MOVQ   rows_len+16(FP), CX
	MOVQ   sum+32(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    test

row:
	MOVL   (R8), AX
	SHLQ   $7, AX
	VADDPD (SI)(AX*1), Y0, Y0
	VADDPD 32(SI)(AX*1), Y1, Y1
	VADDPD 64(SI)(AX*1), Y2, Y2
	VADDPD 96(SI)(AX*1), Y3, Y3
	ADDQ   $4, R8

test:
	DECQ    CX
	JGE     row
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET

TEXT ·scaleAVX512(SB), NOSPLIT, $0-32
	MOVQ     out+0(FP), DI
	MOVQ     in+8(FP), SI
	KMOVW    chosen+16(FP), K1
	KSHIFTRW $8, K1, K2
	VBROADCASTSD factor+24(FP), Z2
	VMOVUPD  (DI), Z0
	VMOVUPD  64(DI), Z1
	VMULPD   (SI), Z2, K1, Z0
	VMULPD   64(SI), Z2, K2, Z1
	VMOVUPD  Z0, (DI)
	VMOVUPD  Z1, 64(DI)
	VZEROUPPER
	RET

#define DEPEND(at, k, total) \
	VMOVUPD  at(SI), Z3          \
	VMOVUPD  at(DI), Z5          \
	VDIVPD.Z Z3, Z7, k, Z4       \
	VADDPD   at(R8), Z4, Z4      \
	VMULPD   Z4, Z2, k, Z5       \
	VMOVUPD  Z5, at(DI)          \
	VMULPD.Z at(R8), Z3, k, Z3   \
	VMULPD   at(R9), Z3, total

TEXT ·dependAVX512(SB), NOSPLIT, $0-64
	MOVQ     share+0(FP), DI
	MOVQ     paths+8(FP), SI
	MOVQ     below+16(FP), R8
	MOVQ     sources+24(FP), R9
	KMOVW    chosen+32(FP), K1
	KSHIFTRW $8, K1, K2
	VBROADCASTSD mass+40(FP), Z7
	VBROADCASTSD weight+48(FP), Z2
	DEPEND(0, K1, Z0)
	DEPEND(64, K2, Z1)
	VADDPD   Z1, Z0, Z0
	VEXTRACTF64X4 $1, Z0, Y1
	VADDPD   Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD   X1, X0, X0
	VHADDPD  X0, X0, X0
	VMOVSD   X0, ret+56(FP)
	VZEROUPPER
	RET
