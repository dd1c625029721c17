// A bitonic network on vectors of 16 unsigned values. It uses Z2, Z3, and constants in K3 to K6.

// SORT_SETUP loads the constants. It uses AX.
#define SORT_SETUP \
	MOVL  $0xAAAA, AX \
	KMOVW AX, K3      \
	MOVL  $0xCCCC, AX \
	KMOVW AX, K4      \
	MOVL  $0xF0F0, AX \
	KMOVW AX, K5      \
	MOVL  $0xFF00, AX \
	KMOVW AX, K6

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
#define SORT16(z) SORT8(z); XOR15(z); FINISH(z)

// MERGE makes one sorted run of two.
#define MERGE(low, high) \
	REVERSE(high)          \
	VPMAXUD Z2, low, high  \
	VPMINUD Z2, low, low   \
	XOR8(low); FINISH(low) \
	XOR8(high); FINISH(high)
