package simd

// The loop of package topk: adding columns of bits to byte counters, and listing the counters that reach a threshold.

import (
	"encoding/binary"
	"math/bits"
)

var scanColumnsRoutine = newRoutine("ScanColumns")

// columnsPerNibble is the most columns whose sum fits four bits.
const columnsPerNibble = 15

// RowCount is a row and its counter.
type RowCount struct{ Row, Count int32 }

// ColumnScan says what ScanColumns adds to the counters, and what it lists.
type ColumnScan struct {
	Matrix  []TileBits // vector t of column c is Matrix[c*Stride+t]
	Stride  int
	Columns []int32
	First   int32 // the row of the first counter
	Least   uint8 // at least 1
	Keep    bool  // leave the sums in the counters, which otherwise become zero
}

// ScanColumns adds the columns to one tile of counters after another, and lists in hits the rows whose sums reach
// scan.Least. No sum may pass 255. It stops once hits has no room for a whole tile, and returns the number of tiles done
// and of hits.
func ScanColumns(scan *ColumnScan, counts []uint8, hits []RowCount) (done, filled int) {
	if scanColumnsRoutine.level() >= AVX2 {
		return scanColumnsAVX2(scan, counts, hits)
	}
	for ; len(counts) >= TileLanes && filled+TileLanes <= len(hits); counts, done = counts[TileLanes:], done+1 {
		tile := (*[TileLanes]uint8)(counts)
		for k := 0; k < len(scan.Columns); k += columnsPerNibble {
			addColumnsToTile(scan.Matrix[done:], scan.Stride, scan.Columns[k:min(k+columnsPerNibble, len(scan.Columns))], tile)
		}
		var reached [TileLanes / 64]uint64
		AtLeast(tile[:], scan.Least, reached[:])
		for w, word := range reached {
			for ; word != 0; word &= word - 1 {
				lane := 64*w + bits.TrailingZeros64(word)
				hits[filled] = RowCount{scan.First + int32(done*TileLanes+lane), int32(tile[lane])}
				filled++
			}
		}
		if !scan.Keep {
			clear(tile[:])
		}
	}
	return done, filled
}

// addColumnsToTile sums up to columnsPerNibble columns in bit-sliced counters, and adds those to the tile.
func addColumnsToTile(matrix []TileBits, stride int, columns []int32, tile *[TileLanes]uint8) {
	for w := range len(TileBits{}) {
		var ones, twos, fours, eights, carry uint64
		rest := columns
		if len(rest)%2 == 1 {
			ones, rest = matrix[int(rest[0])*stride][w], rest[1:]
		}
		for ; len(rest) >= 2; rest = rest[2:] {
			ones, carry = fullAdder(ones, matrix[int(rest[0])*stride][w], matrix[int(rest[1])*stride][w])
			twos, fours, eights = twos^carry, fours^twos&carry, eights|fours&twos&carry
		}
		// Transposing each square of 4 by 4 bits turns the planes into a nibble for each lane.
		ones, twos = swapBits(ones, twos, 1, 0x5555555555555555)
		fours, eights = swapBits(fours, eights, 1, 0x5555555555555555)
		ones, fours = swapBits(ones, fours, 2, 0x3333333333333333)
		twos, eights = swapBits(twos, eights, 2, 0x3333333333333333)
		for k, nibbles := range [...]uint64{ones, twos, fours, eights} {
			addLowNibbles(tile[32*k+8*w:], nibbles)
			addLowNibbles(tile[32*(k+4)+8*w:], nibbles>>4)
		}
	}
}

// swapBits exchanges the bits of b under the mask with those of a that lie so many places higher.
func swapBits(a, b uint64, places int, mask uint64) (uint64, uint64) {
	differ := (a>>places ^ b) & mask
	return a ^ differ<<places, b ^ differ
}

// addLowNibbles adds the low half of each byte of a word to one of eight counters.
func addLowNibbles(counts []uint8, word uint64) {
	binary.LittleEndian.PutUint64(counts, binary.LittleEndian.Uint64(counts)+word&0x0F0F0F0F0F0F0F0F)
}

//go:noescape
func scanColumnsAVX2(scan *ColumnScan, counts []uint8, hits []RowCount) (done, filled int)
