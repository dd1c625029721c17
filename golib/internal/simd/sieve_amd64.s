#include "go_asm.h"
#include "textflag.h"
#include "popcount_amd64.h"

// Both equal sieveGo.

// SHARED sets k to the eight postings, from the given one on, that share enough bits with the probe.
#define SHARED(posting, k) \
	VPANDQ    (8*posting)(R8)(CX*8), Z1, Z5 \
	VPANDQ    (8*posting)(R9)(CX*8), Z2, Z6 \
	VPOPCNTQ  Z5, Z5                        \
	VPOPCNTQ  Z6, Z6                        \
	VPADDQ    Z5, Z6, Z5                    \
	VPMOVZXBQ posting(R10)(CX*1), Z6        \
	VPMAXSQ   Z3, Z6, Z6                    \
	VPCMPQ    $2, Z5, Z6, k

TEXT ·sieveAVX512(SB), NOSPLIT, $0-64
	MOVQ rows+0(FP), SI
	MOVQ low+8(FP), R8
	MOVQ high+16(FP), R9
	MOVQ need+24(FP), R10
	MOVQ probe+32(FP), AX
	MOVQ out+40(FP), DI
	VPBROADCASTD Probe_After(AX), Z0
	VPBROADCASTQ Probe_Low(AX), Z1
	VPBROADCASTQ Probe_High(AX), Z2
	VPBROADCASTQ Probe_Need(AX), Z3
	XORQ BX, BX // filled
	XORQ CX, CX // steps

vector:
	VMOVDQU32 (SI)(CX*4), Z4
	VPCMPD    $2, Z0, Z4, K3 // row <= after
	SHARED(0, K1)
	SHARED(8, K2)
	KUNPCKBW  K1, K2, K1
	KMOVW     K1, AX
	VPCOMPRESSD Z4, K1, Z4
	VMOVDQU32 Z4, (DI)(BX*4)
	KORTESTW  K3, K3
	JNZ       last
	POPCNTL   AX, AX
	ADDQ      AX, BX
	ADDQ      $16, CX
	JMP       vector

last:
	KMOVW   K3, DX
	TZCNTL  DX, DX
	BZHIL   DX, AX, AX
	POPCNTL AX, AX
	ADDQ    AX, BX
	ADDQ    DX, CX
	MOVQ    BX, filled+48(FP)
	MOVQ    CX, steps+56(FP)
	VZEROUPPER
	RET

// LACKING sets r to the four postings, from the given one on, that share too few bits with the probe.
#define LACKING(posting, r) \
	VPAND     (8*posting)(R8)(CX*8), Y1, Y5 \
	VPAND     (8*posting)(R9)(CX*8), Y2, Y6 \
	BITS(Y5, Y6)                            \
	VPMOVZXBQ posting(R10)(CX*1), Y6        \
	VPMAXSD   Y3, Y6, Y6                    \
	VPCMPGTQ  Y5, Y6, Y6                    \
	VMOVMSKPD Y6, r

TEXT ·sieveAVX2(SB), NOSPLIT, $0-64
	MOVQ rows+0(FP), SI
	MOVQ low+8(FP), R8
	MOVQ high+16(FP), R9
	MOVQ need+24(FP), R10
	MOVQ probe+32(FP), AX
	MOVQ out+40(FP), DI
	VPBROADCASTD Probe_After(AX), Y0
	VPBROADCASTQ Probe_Low(AX), Y1
	VPBROADCASTQ Probe_High(AX), Y2
	VPBROADCASTQ Probe_Need(AX), Y3
	BYTEBITS_SETUP
	XORQ  BX, BX // filled
	XORQ  CX, CX // steps

vector:
	VMOVDQU   (SI)(CX*4), Y4
	VPCMPGTD  Y0, Y4, Y4
	VMOVMSKPS Y4, DX
	NOTL      DX
	TZCNTL    DX, DX     // rows above after, up to 8
	LACKING(0, AX)
	LACKING(4, R11)
	SHLL      $4, R11
	ORL       R11, AX
	NOTL      AX
	BZHIL     DX, AX, AX
	JZ        next

copy:
	TZCNTL AX, R11
	ADDQ   CX, R11
	MOVL   (SI)(R11*4), R11
	MOVL   R11, (DI)(BX*4)
	INCQ   BX
	BLSRL  AX, AX
	JNZ    copy

next:
	ADDQ $8, CX
	CMPQ DX, $8
	JEQ  vector
	LEAQ -8(CX)(DX*1), CX
	MOVQ BX, filled+48(FP)
	MOVQ CX, steps+56(FP)
	VZEROUPPER
	RET
