package simd

// BlockRows is the number of rows in a Block, and MaxPlanes the most bits in a bit-sliced counter.
const BlockRows, MaxPlanes = 512, 16

// Block has one bit for each of 512 rows.
type Block [BlockRows / 64]uint64

// Planes is 512 counters, sliced: plane p has bit p of each.
type Planes [MaxPlanes]Block

// Threshold is a count prepared for AddColumns: entry p is all ones if bit p of the count is zero.
type Threshold [MaxPlanes]uint64

// NewThreshold prepares a count.
func NewThreshold(count int) (t Threshold) {
	for p := range t {
		t[p] = uint64(count>>p&1) - 1
	}
	return t
}

// AddColumns counts, for each row, the chosen columns that have its bit, and sets reached to the rows whose
// count is at least the threshold. The number chosen must be a positive multiple of 8. The counts and
// the threshold must fit in depth bits, from 4 to MaxPlanes.
func AddColumns(columns []Block, chosen []int32, depth int, threshold *Threshold, counts *Planes, reached *Block) {
	if Active == AVX512 {
		addColumnsAVX512(&columns[0], chosen, depth, threshold, counts, reached)
	} else {
		addColumnsGo(columns, chosen, depth, threshold, counts, reached)
	}
}

// Unslice gives the 64 counters in one word of the planes.
func Unslice(counts *Planes, word, depth int, out *[64]uint16) {
	if Active == AVX512 {
		unsliceAVX512(&counts[0][word], depth, out)
	} else {
		unsliceGo(counts, word, depth, out)
	}
}

func addColumnsGo(columns []Block, chosen []int32, depth int, threshold *Threshold, counts *Planes, reached *Block) {
	clear(counts[:depth])
	for w := range reached {
		for _, column := range chosen {
			for p, carry := 0, columns[column][w]; carry != 0; p++ {
				counts[p][w], carry = counts[p][w]^carry, counts[p][w]&carry
			}
		}
		// From the lowest bit up, a bit that differs from the threshold's decides anew.
		reached[w] = ^uint64(0)
		for p := range depth {
			reached[w] = reached[w]&counts[p][w] | threshold[p]&(reached[w]|counts[p][w])
		}
	}
}

func unsliceGo(counts *Planes, word, depth int, out *[64]uint16) {
	for bit := range out {
		out[bit] = 0
		for p := range depth {
			out[bit] |= uint16(counts[p][word]>>bit&1) << p
		}
	}
}
