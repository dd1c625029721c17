#include "textflag.h"

#define values SI
#define length CX
#define out    DI
#define first  BX // of the 24 values that are being ranked
#define other  AX

// COUNT adds one to each count whose value is above Y6. A true comparison is -1.
#define COUNT(some, counts) VPCMPGTD Y6, some, Y7; VPSUBD Y7, counts, counts

// Equals CountSmaller.
TEXT ·countSmallerAVX2(SB), NOSPLIT, $0-32
	MOVQ v_base+0(FP), values
	MOVQ v_len+8(FP), length
	MOVQ counts+24(FP), out
	XORL first, first

block:
	VMOVDQU (values)(first*4), Y0
	VMOVDQU 32(values)(first*4), Y1
	VMOVDQU 64(values)(first*4), Y2
	VPXOR   X3, X3, X3
	VPXOR   X4, X4, X4
	VPXOR   X5, X5, X5
	MOVQ    length, other

compare:
	VPBROADCASTD -4(values)(other*4), Y6
	COUNT(Y0, Y3); COUNT(Y1, Y4); COUNT(Y2, Y5)
	DECQ         other
	JNZ          compare
	VMOVDQU      Y3, (out)(first*4)
	VMOVDQU      Y4, 32(out)(first*4)
	VMOVDQU      Y5, 64(out)(first*4)
	ADDQ         $24, first
	CMPQ         first, length
	JLT          block
	VZEROUPPER
	RET
