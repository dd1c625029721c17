#include "textflag.h"
#include "gather_amd64.h"

// Both equal gatherGo. A whole vector is copied before its rows are compared, so a short list costs no branch.

TEXT ·gatherAVX512(SB), NOSPLIT, $0-80
	MOVQ lists+0(FP), SI
	MOVQ starts+8(FP), R8
	MOVQ nodes_base+16(FP), R9
	MOVQ nodes_len+24(FP), R10
	MOVQ nodes_cap+32(FP), R13
	MOVL after+40(FP), AX
	MOVQ out+48(FP), DI
	MOVQ limit+56(FP), R11
	VPBROADCASTD AX, Z0
	XORQ BX, BX // used
	XORQ CX, CX // filled

list:
	CMPQ BX, R10
	JGE  done
	CMPQ CX, R11
	JGE  done
	NEXT_LIST(PREFETCHT0)

vector:
	VMOVDQU32 (DX), Z1
	VMOVDQU32 Z1, (DI)(CX*4)
	VPCMPD    $2, Z0, Z1, K1 // row <= after
	KMOVW     K1, AX
	TESTL     AX, AX
	JZ        more
	TZCNTL    AX, AX
	ADDQ      AX, CX
	JMP       list

more:
	ADDQ $16, CX
	ADDQ $64, DX
	JMP  vector

done:
	MOVQ BX, used+64(FP)
	MOVQ CX, filled+72(FP)
	VZEROUPPER
	RET

TEXT ·gatherAVX2(SB), NOSPLIT, $0-80
	MOVQ lists+0(FP), SI
	MOVQ starts+8(FP), R8
	MOVQ nodes_base+16(FP), R9
	MOVQ nodes_len+24(FP), R10
	MOVQ nodes_cap+32(FP), R13
	MOVL after+40(FP), AX
	MOVQ out+48(FP), DI
	MOVQ limit+56(FP), R11
	VMOVD AX, X0
	VPBROADCASTD X0, Y0
	XORQ BX, BX // used
	XORQ CX, CX // filled

list:
	CMPQ BX, R10
	JGE  done
	CMPQ CX, R11
	JGE  done
	NEXT_LIST(PREFETCHNTA)

vector:
	VMOVDQU   (DX), Y1
	VMOVDQU   32(DX), Y2
	VMOVDQU   Y1, (DI)(CX*4)
	VMOVDQU   Y2, 32(DI)(CX*4)
	VPCMPGTD  Y0, Y1, Y1
	VPCMPGTD  Y0, Y2, Y2
	VMOVMSKPS Y1, AX
	VMOVMSKPS Y2, R12
	SHLL      $8, R12
	ORL       R12, AX
	XORL      $0xFFFF, AX
	JZ        more
	TZCNTL    AX, AX
	ADDQ      AX, CX
	JMP       list

more:
	ADDQ $16, CX
	ADDQ $64, DX
	JMP  vector

done:
	MOVQ BX, used+64(FP)
	MOVQ CX, filled+72(FP)
	VZEROUPPER
	RET
