// Popcounts for AVX2, which has no such instruction. They use Y7, and constants in Y8 to Y10.

// BYTEBITS_SETUP loads the number of set bits in each nibble, a nibble's mask, and zero. It uses AX.
#define BYTEBITS_SETUP \
	MOVQ         $0x0302020102010100, AX \
	VMOVQ        AX, X8                  \
	MOVQ         $0x0403030203020201, AX \
	VPINSRQ      $1, AX, X8, X8          \
	VINSERTI128  $1, X8, Y8, Y8          \
	MOVL         $0x0F, AX               \
	VMOVD        AX, X9                  \
	VPBROADCASTB X9, Y9                  \
	VPXOR        Y10, Y10, Y10

// BYTEBITS replaces each byte of y by its number of set bits.
#define BYTEBITS(y) \
	VPSRLW  $4, y, Y7  \
	VPAND   Y9, y, y   \
	VPAND   Y9, Y7, Y7 \
	VPSHUFB y, Y8, y   \
	VPSHUFB Y7, Y8, Y7 \
	VPADDB  Y7, y, y

// BITS sets each word of low to the number of set bits in it and in that of high.
#define BITS(low, high) \
	BYTEBITS(low)          \
	BYTEBITS(high)         \
	VPADDB  high, low, low \
	VPSADBW Y10, low, low
