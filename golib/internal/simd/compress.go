package simd

import "math/bits"

// AVX2 has no compress instruction, and no masks by length. Its assembly reads these instead.
var (
	// setBits lists the positions of the set bits of each byte.
	setBits [256][8]uint8
	// bitsUpTo counts those up to each position.
	bitsUpTo [256][8]uint8
	// padding is ShortSort zeros, and then as many of the greatest value.
	padding [2 * ShortSort]int32
)

func init() {
	for mask := range setBits {
		for k, rest := 0, uint8(mask); rest != 0; k, rest = k+1, rest&(rest-1) {
			setBits[mask][k] = uint8(bits.TrailingZeros8(rest))
		}
		for k := range 8 {
			bitsUpTo[mask][k] = uint8(bits.OnesCount8(uint8(mask << (7 - k))))
		}
	}
	for k := range ShortSort {
		padding[ShortSort+k] = -1
	}
}
