// A bitonic network for AVX2, on vectors of 8 unsigned values. It sorts Y0 to Y3, and uses Y4 and Y5.

// SWAP8 compares each lane of y with its partner in Y4. The lanes in the mask take the greater value.
#define SWAP8(y, mask) \
	VPMINUD  Y4, y, Y5 \
	VPMAXUD  Y4, y, y  \
	VPBLENDD $mask, y, Y5, y

// The partner of lane n is lane n xor the number in the name.
#define BY1(y) VPSHUFD $0xB1, y, Y4; SWAP8(y, 0xAA)
#define BY2(y) VPSHUFD $0x4E, y, Y4; SWAP8(y, 0xCC)
#define BY3(y) VPSHUFD $0x1B, y, Y4; SWAP8(y, 0xCC)
#define BY4(y) VPERMQ $0x4E, y, Y4; SWAP8(y, 0xF0)
#define MIRROR(y) VPSHUFD $0x1B, y, Y4; VPERMQ $0x4E, Y4, Y4
#define BY7(y) MIRROR(y); SWAP8(y, 0xF0)

#define SORT_ONE(y) BY1(y); BY3(y); BY1(y); BY7(y); BY2(y); BY1(y)
#define SETTLE(y) BY4(y); BY2(y); BY1(y)
#define SPLIT(low, high) MIRROR(high); VPMAXUD Y4, low, high; VPMINUD Y4, low, low
#define SETTLE_TWO(low, high) VPMINUD low, high, Y4; VPMAXUD low, high, high; VMOVDQA Y4, low; SETTLE(low); SETTLE(high)

// GROW_TO_TWO goes on from one sorted vector, and GROW_TO_FOUR from two.
#define GROW_TO_TWO(low, high) SORT_ONE(high); SPLIT(low, high); SETTLE(low); SETTLE(high)
#define GROW_TO_FOUR \
	SORT_ONE(Y2); GROW_TO_TWO(Y2, Y3) \
	SPLIT(Y0, Y3); SPLIT(Y1, Y2)      \
	SETTLE_TWO(Y0, Y1); SETTLE_TWO(Y2, Y3)

// PADDED loads vector number n of the BX values at from, and fills it up with the greatest value. It uses AX and Y4.
#define PADDED(from, n, y) \
	LEAQ       ·padding+128(SB), AX \
	SHLQ       $2, BX               \
	SUBQ       BX, AX               \
	SHRQ       $2, BX               \
	VMOVDQU    (32*n)(AX), Y4       \
	VPCMPEQD   Y5, Y5, Y5           \
	VPXOR      Y4, Y5, Y5           \
	VPMASKMOVD (32*n)(from), Y5, y  \
	VPOR       Y4, y, y

// SORT_TO_STACK sorts the BX values at from, at most 32, into the frame. Padding follows, past their last vector.
#define SORT_TO_STACK(load, from) \
	load(from, 0, Y0)     \
	SORT_ONE(Y0)          \
	VPCMPEQD Y1, Y1, Y1   \
	CMPQ     BX, $8       \
	JLE      stored       \
	load(from, 1, Y1)     \
	GROW_TO_TWO(Y0, Y1)   \
	VPCMPEQD Y2, Y2, Y2   \
	CMPQ     BX, $16      \
	JLE      two          \
	load(from, 2, Y2)     \
	load(from, 3, Y3)     \
	GROW_TO_FOUR          \
	VMOVDQU  Y3, 96(SP)   \
	MOVL     $-1, 128(SP) \
two:                      \
	VMOVDQU  Y2, 64(SP)   \
stored:                   \
	VMOVDQU  Y1, 32(SP)   \
	VMOVDQU  Y0, (SP)
