#include "textflag.h"

// All four equal atLeastGo. Each turn of a loop makes one word of the bitmap.

TEXT ·atLeast8AVX512(SB), NOSPLIT, $0-40
	MOVQ    counts+0(FP), SI
	MOVBLZX need+8(FP), AX
	MOVQ    words_base+16(FP), DI
	MOVQ    words_len+24(FP), CX
	VPBROADCASTB AX, Z0
	JMP     test

word:
	VPCMPUB $2, (SI), Z0, K1 // need <= count
	KMOVQ   K1, (DI)
	ADDQ    $64, SI
	ADDQ    $8, DI

test:
	DECQ CX
	JGE  word
	VZEROUPPER
	RET

TEXT ·atLeast32AVX512(SB), NOSPLIT, $0-40
	MOVQ counts+0(FP), SI
	MOVL need+8(FP), AX
	MOVQ words_base+16(FP), DI
	MOVQ words_len+24(FP), CX
	VPBROADCASTD AX, Z0
	JMP  test

word:
	VPCMPUD  $2, (SI), Z0, K1
	VPCMPUD  $2, 64(SI), Z0, K2
	VPCMPUD  $2, 128(SI), Z0, K3
	VPCMPUD  $2, 192(SI), Z0, K4
	KUNPCKWD K1, K2, K1
	KUNPCKWD K3, K4, K3
	KUNPCKDQ K1, K3, K1
	KMOVQ    K1, (DI)
	ADDQ     $256, SI
	ADDQ     $8, DI

test:
	DECQ CX
	JGE  word
	VZEROUPPER
	RET

// AVX2 has no unsigned comparison, but count >= need where min(count, need) == need.
#define BYTES(from, to) \
	VPMINUB   from(SI), Y0, Y1 \
	VPCMPEQB  Y0, Y1, Y1       \
	VPMOVMSKB Y1, AX           \
	MOVL      AX, to(DI)

#define DWORDS(from, to) \
	VPMINUD   from(SI), Y0, Y1 \
	VPCMPEQD  Y0, Y1, Y1       \
	VMOVMSKPS Y1, AX           \
	MOVB      AX, to(DI)

TEXT ·atLeast8AVX2(SB), NOSPLIT, $0-40
	MOVQ    counts+0(FP), SI
	MOVBLZX need+8(FP), AX
	MOVQ    words_base+16(FP), DI
	MOVQ    words_len+24(FP), CX
	VMOVD   AX, X0
	VPBROADCASTB X0, Y0
	JMP     test

word:
	BYTES(0, 0)
	BYTES(32, 4)
	ADDQ $64, SI
	ADDQ $8, DI

test:
	DECQ CX
	JGE  word
	VZEROUPPER
	RET

TEXT ·atLeast32AVX2(SB), NOSPLIT, $0-40
	MOVQ  counts+0(FP), SI
	MOVL  need+8(FP), AX
	MOVQ  words_base+16(FP), DI
	MOVQ  words_len+24(FP), CX
	VMOVD AX, X0
	VPBROADCASTD X0, Y0
	JMP   test

word:
	DWORDS(0, 0)
	DWORDS(32, 1)
	DWORDS(64, 2)
	DWORDS(96, 3)
	DWORDS(128, 4)
	DWORDS(160, 5)
	DWORDS(192, 6)
	DWORDS(224, 7)
	ADDQ $256, SI
	ADDQ $8, DI

test:
	DECQ CX
	JGE  word
	VZEROUPPER
	RET
