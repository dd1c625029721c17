#include "textflag.h"

// Equals descentsGo, for one value more than a multiple of eight.
TEXT ·descentsAVX2(SB), NOSPLIT, $0-36
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	DECQ CX
	MOVQ CX, BX // less one for each ascent
	VPBROADCASTD (SI), Y0

vector:
	VMOVDQU   4(SI), Y1
	VPMAXUD   Y1, Y0, Y0
	VPCMPGTD  (SI), Y1, Y1
	VMOVMSKPS Y1, AX
	POPCNTL   AX, AX
	SUBQ      AX, BX
	ADDQ      $32, SI
	SUBQ      $8, CX
	JG        vector

	VEXTRACTI128 $1, Y0, X1
	VPMAXUD X1, X0, X0
	VPSHUFD $0x4E, X0, X1
	VPMAXUD X1, X0, X0
	VPSHUFD $0xB1, X0, X1
	VPMAXUD X1, X0, X0
	VMOVD   X0, AX
	MOVQ    BX, descents+24(FP)
	MOVL    AX, largest+32(FP)
	VZEROUPPER
	RET
