#include "textflag.h"
#include "sort_amd64.h"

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
