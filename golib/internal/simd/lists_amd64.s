#include "textflag.h"
#include "unrolled_amd64.h"

// These two equal the Go loop of Prepend. In one loop, each load of a start would wait to know where the rows before
// it went. R10 is the places, less twice the first SI.
#define CLAIM(at) \
	MOVL       at(SI), AX     \
	MOVQ       (R8)(AX*8), DX \
	DECQ       DX             \
	MOVQ       DX, (R8)(AX*8) \
	PREFETCHT0 (DI)(DX*4)     \
	MOVQ       DX, (2*at)(R10)(SI*2)

TEXT ·claimAVX2(SB), NOSPLIT, $0-48
	MOVQ nodes_base+0(FP), SI
	MOVQ nodes_len+8(FP), CX
	MOVQ starts+24(FP), R8
	MOVQ lists+32(FP), DI
	MOVQ places+40(FP), R10
	SUBQ SI, R10
	SUBQ SI, R10
	UNROLLED(CLAIM)
	RET

#define SCATTER(at) MOVL at(SI), AX; MOVQ (2*at)(R10)(SI*2), DX; MOVL AX, (DI)(DX*4)

TEXT ·scatterAVX2(SB), NOSPLIT, $0-40
	MOVQ rows_base+0(FP), SI
	MOVQ rows_len+8(FP), CX
	MOVQ lists+24(FP), DI
	MOVQ places+32(FP), R10
	SUBQ SI, R10
	SUBQ SI, R10
	UNROLLED(SCATTER)
	RET

// Equals the Go loop of Within, on whole vectors.
TEXT ·withinAVX2(SB), NOSPLIT, $0-56
	MOVQ         nodes_base+0(FP), SI
	MOVQ         nodes_len+8(FP), CX
	MOVQ         rows+24(FP), R8
	MOVL         from+32(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	MOVL         to+36(FP), AX
	VMOVD        AX, X1
	VPBROADCASTD X1, Y1
	MOVQ         out+40(FP), DI
	LEAQ         ·setBits(SB), R9
	XORL         BX, BX
	XORL         DX, DX

vector:
	VMOVDQU   (SI)(DX*4), Y2
	VPCMPGTD  Y2, Y0, Y3
	VPCMPGTD  Y2, Y1, Y4
	VPANDN    Y4, Y3, Y3
	VMOVMSKPS Y3, AX
	VPMOVZXBD (R9)(AX*8), Y3
	VPERMD    Y2, Y3, Y2
	VPERMD    (R8)(DX*4), Y3, Y4
	VMOVDQU   Y2, (DI)(BX*4)
	VMOVDQU   Y4, (R8)(BX*4)
	POPCNTL   AX, AX
	ADDQ      AX, BX
	ADDQ      $8, DX
	CMPQ      DX, CX
	JL        vector
	MOVQ      BX, kept+48(FP)
	VZEROUPPER
	RET
