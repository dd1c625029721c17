package topk

// The exact order among the matches of one query.

import (
	"math"
	"math/bits"

	"slinego/golib/similarity"
)

// formula gives a fraction that orders the matches of one query as the measure does. For an overlap c and a size b it
// is c / (min(b, limit) + addend), perhaps with c squared.
type formula struct {
	isSquared     bool
	limit, addend uint32
}

// formulaFor takes the size a of the query. A factor that depends on a alone is left out, since it changes no order.
func formulaFor(threshold *similarity.Threshold, a int32) formula {
	switch {
	case threshold == nil: // c
		return formula{addend: 1}
	case threshold.Measure() == similarity.Cosine: // c² / b
		return formula{isSquared: true, limit: math.MaxUint32}
	case threshold.Measure() == similarity.Overlap: // c / min(a, b)
		return formula{limit: uint32(a)}
	}
	return formula{limit: math.MaxUint32, addend: uint32(a)} // Jaccard and Dice both rise with c / (a + b)
}

func (f formula) numerator(overlap int32) uint64 {
	factor := uint64(1)
	if f.isSquared {
		factor = uint64(overlap)
	}
	return uint64(overlap) * factor
}

func (f formula) denominator(size int32) uint64 { return uint64(min(uint32(size), f.limit) + f.addend) }

// overlapFor is the overlap that gives about the value, rounded to the nearest.
func (f formula) overlapFor(value float64, size int32) int {
	numerator := value * float64(int64(f.denominator(size)))
	if f.isSquared {
		numerator = math.Sqrt(numerator)
	}
	return int(numerator + 0.5)
}

// fraction is a match with the value of the formula.
type fraction struct {
	numerator, denominator uint64
	Match
}

// beats tells whether a has the higher value, or an equal one and the earlier position. It subtracts the 128-bit cross
// products. The comparison of the positions is the first borrow, so it decides only a tie.
func (a fraction) beats(b fraction) bool {
	aHigh, aLow := bits.Mul64(a.numerator, b.denominator)
	bHigh, bLow := bits.Mul64(b.numerator, a.denominator)
	_, borrow := bits.Sub64(uint64(a.Position), uint64(b.Position), 0)
	_, borrow = bits.Sub64(bLow, aLow, borrow)
	_, borrow = bits.Sub64(bHigh, aHigh, borrow)
	return borrow != 0
}

// packing turns a value and a position into one word, the key, so that the better match has the higher key. It has the
// value in fixed point, and below that the complement of the position.
//
// That is exact. Two fractions with denominators below 2^n are equal or differ by over 2^-2n, so 2n places keep them apart.
type packing struct{ places, positionBits uint8 }

// packingFor takes the largest overlap, size and position that there can be. It tells whether their keys fit a word.
func packingFor(f formula, overlap, size, position int32) (p packing, fits bool) {
	places, positionBits, overlapBits := 2*bits.Len64(f.denominator(size)), bits.Len32(uint32(position)), bits.Len32(uint32(overlap))
	// No value is above the overlap, and no numerator above its square.
	return packing{uint8(places), uint8(positionBits)}, places+overlapBits+max(positionBits, overlapBits) <= 64
}

func (p packing) key(numerator, denominator uint64, position int32) uint64 {
	value := numerator << (p.places & 63) / denominator
	return (value+1)<<(p.positionBits&63) - 1 - uint64(position)
}

func (p packing) value(key uint64) float64 {
	return float64(key>>(p.positionBits&63)) / float64(int64(1)<<(p.places&63))
}

// keyed is a match with its key.
type keyed struct {
	key uint64
	Match
}
