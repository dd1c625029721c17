#include "textflag.h"

// Equals sortShortGo, by a bitonic network on one or two vectors padded with the greatest value.

// EXCHANGE compares each lane of z with its partner in Z2. The lanes in k take the greater value.
#define EXCHANGE(z, k) \
	VPMINUD Z2, z, Z3     \
	VPMAXUD Z2, z, k, Z3  \
	VMOVDQA32 Z3, z

// The partner of lane n is lane n xor the number in the name.
#define XOR1(z) VPSHUFD $0xB1, z, Z2; EXCHANGE(z, K3)
#define XOR2(z) VPSHUFD $0x4E, z, Z2; EXCHANGE(z, K4)
#define XOR3(z) VPSHUFD $0x1B, z, Z2; EXCHANGE(z, K4)
#define XOR4(z) VSHUFI32X4 $0xB1, z, z, Z2; EXCHANGE(z, K5)
#define XOR7(z) VPSHUFD $0x1B, z, Z2; VSHUFI32X4 $0xB1, Z2, Z2, Z2; EXCHANGE(z, K5)
#define XOR8(z) VSHUFI32X4 $0x4E, z, z, Z2; EXCHANGE(z, K6)
#define REVERSE(z) VPSHUFD $0x1B, z, Z2; VSHUFI32X4 $0x1B, Z2, Z2, Z2
#define XOR15(z) REVERSE(z); EXCHANGE(z, K6)

#define SORT8(z) XOR1(z); XOR3(z); XOR1(z); XOR7(z); XOR2(z); XOR1(z)
#define FINISH(z) XOR4(z); XOR2(z); XOR1(z)

TEXT ·sortShortAVX512(SB), NOSPLIT, $0-24
	MOVQ  values_base+0(FP), SI
	MOVQ  values_len+8(FP), CX
	MOVL  $0xAAAA, AX
	KMOVW AX, K3
	MOVL  $0xCCCC, AX
	KMOVW AX, K4
	MOVL  $0xF0F0, AX
	KMOVW AX, K5
	MOVL  $0xFF00, AX
	KMOVW AX, K6
	MOVQ  $-1, AX
	VPBROADCASTD AX, Z0
	VPBROADCASTD AX, Z1
	BZHIQ CX, AX, AX
	KMOVD AX, K1
	VMOVDQU32 (SI), K1, Z0
	SORT8(Z0)
	XOR15(Z0)
	FINISH(Z0)
	CMPQ  CX, $16
	JLE   done

	KSHIFTRD  $16, K1, K2
	VMOVDQU32 64(SI), K2, Z1
	SORT8(Z1)
	XOR15(Z1)
	FINISH(Z1)
	REVERSE(Z1)
	VPMAXUD Z2, Z0, Z1
	VPMINUD Z2, Z0, Z0
	XOR8(Z0)
	FINISH(Z0)
	XOR8(Z1)
	FINISH(Z1)
	VMOVDQU32 Z1, K2, 64(SI)

done:
	VMOVDQU32 Z0, K1, (SI)
	VZEROUPPER
	RET
