#include "textflag.h"
#include "sort_amd64.h"
#include "sort8_amd64.h"

// Equals sortShortGo, on one or two vectors padded with the greatest value.
TEXT ·sortShortAVX512(SB), NOSPLIT, $0-24
	MOVQ  values_base+0(FP), SI
	MOVQ  values_len+8(FP), CX
	SORT_SETUP
	MOVQ  $-1, AX
	VPBROADCASTD AX, Z0
	VPBROADCASTD AX, Z1
	BZHIQ CX, AX, AX
	KMOVD AX, K1
	VMOVDQU32 (SI), K1, Z0
	SORT16(Z0)
	CMPQ  CX, $16
	JLE   done
	KSHIFTRD  $16, K1, K2
	VMOVDQU32 64(SI), K2, Z1
	SORT16(Z1)
	MERGE(Z0, Z1)
	VMOVDQU32 Z1, K2, 64(SI)

done:
	VMOVDQU32 Z0, K1, (SI)
	VZEROUPPER
	RET

// Equals sortShortGo, for three values or more. A masked store is slow on AMD, so plain ones overlap instead.
TEXT ·sortShortAVX2(SB), NOSPLIT, $136-24
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), BX
	SORT_TO_STACK(PADDED, SI)
	CMPQ BX, $8
	JGT  long
	VMOVQ X0, (SI)
	MOVQ  -8(SP)(BX*4), AX
	MOVQ  AX, -8(SI)(BX*4)
	CMPQ  BX, $4
	JLE   done
	VMOVDQU X0, (SI)
	MOVQ  -16(SP)(BX*4), AX
	MOVQ  AX, -16(SI)(BX*4)

done:
	VZEROUPPER
	RET

long:
	XORQ CX, CX
	SUBQ $8, BX

vector:
	VMOVDQU (SP)(CX*4), Y0
	VMOVDQU Y0, (SI)(CX*4)
	ADDQ    $8, CX
	CMPQ    CX, BX
	JLT     vector
	VMOVDQU (SP)(BX*4), Y0
	VMOVDQU Y0, (SI)(BX*4)
	JMP     done
