package topk

// The best matches so far of one query, and the exact order among matches.

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/similarity"
)

// Up to so many matches are kept in order by insertion. More are gathered until there are twice too many, and then sorted.
const mostInserted = 128

var insertionSwitch = ablation.New("topk: insertion")

// Criterion says which matches a query keeps: the K best of those that share S nodes with it and pass the Threshold.
type Criterion struct {
	K, S      int
	Threshold *similarity.Threshold // its measure ranks the matches. If it is nil, the overlap does
}

// Match is a hyperedge, by position, and its overlap with the query.
type Match struct{ Position, Overlap int32 }

// score is a fraction that orders the matches of one query as the measure does, and the position that breaks ties.
type score struct {
	numerator   uint64
	denominator uint32
	position    int32
}

// beats tells whether a has the higher fraction, or an equal one and the earlier position. It subtracts the 128-bit
// cross products without a branch. The comparison of the positions is the first borrow, so it decides only a tie.
func (a score) beats(b score) bool {
	aHigh, aLow := bits.Mul64(a.numerator, uint64(b.denominator))
	bHigh, bLow := bits.Mul64(b.numerator, uint64(a.denominator))
	_, borrow := bits.Sub64(uint64(a.position), uint64(b.position), 0)
	_, borrow = bits.Sub64(bLow, aLow, borrow)
	_, borrow = bits.Sub64(bHigh, aHigh, borrow)
	return borrow != 0
}

// formula turns an overlap c and a size b into the score c / (min(b, limit) + addend), perhaps with c squared.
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

func (f formula) score(overlap, size, position int32) score {
	c := uint64(overlap)
	if f.isSquared {
		c *= c
	}
	return score{c, min(uint32(size), f.limit) + f.addend, position}
}

// nearestOverlap is the overlap that has about the given numerator. It is exact for the numerator of a score.
func (f formula) nearestOverlap(numerator float64) int {
	if f.isSquared {
		numerator = math.Sqrt(numerator)
	}
	return int(numerator + 0.5)
}

// best collects the matches of one query.
type best struct {
	Criterion
	formula
	job       *job.Job
	querySize int32
	inserts   bool
	kept      []score
	worst     score // what a match must beat
	matches   []Match
}

func (b *best) reset(querySize int32) {
	b.formula, b.querySize = formulaFor(b.Threshold, querySize), querySize
	b.inserts, b.kept, b.worst = b.K <= mostInserted && insertionSwitch.On(), b.kept[:0], score{denominator: 1}
}

func (b *best) passes(overlap, size int32) bool {
	return int(overlap) >= b.S && (b.Threshold == nil || b.Threshold.Passes(overlap, b.querySize, size))
}

func (b *best) wouldKeep(overlap, size, position int32) bool {
	return b.score(overlap, size, position).beats(b.worst) && b.passes(overlap, size)
}

// minOverlap is the least with which a row of this size and position would be kept, or most+1 if that is less.
func (b *best) minOverlap(size, position int32, most int) int {
	// Rounding gives the answer or one less, and integers then decide.
	toTie := float64(int64(b.worst.numerator)) / float64(b.worst.denominator) * float64(b.score(1, size, 0).denominator)
	least := min(max(b.nearestOverlap(toTie), b.S), most)
	least += bit.Of(!b.score(int32(least), size, position).beats(b.worst))
	if least > most || b.passes(int32(least), size) {
		return least
	}
	return least + sort.Search(most-least+1, func(k int) bool { return b.passes(int32(least+k), size) })
}

// add takes a score that beats the worst.
func (b *best) add(match score) {
	n := len(b.kept)
	if n == cap(b.kept) {
		b.kept = job.Grow(b.job, b.kept, n, n+mostInserted)[:n]
	}
	kept := b.kept[:n+1]
	if !b.inserts {
		if kept[n], b.kept = match, kept; len(kept)/2 >= b.K {
			b.sortAndCut()
		}
		return
	}
	at := n
	for ; at > 0 && match.beats(kept[at-1]); at-- {
		kept[at] = kept[at-1]
	}
	kept[at], b.kept = match, kept
	b.cut()
}

func (b *best) sortAndCut() {
	slices.SortFunc(b.kept, func(x, y score) int {
		b.job.Poll()
		return 1 - 2*bit.Of(x.beats(y))
	})
	b.cut()
}

func (b *best) cut() {
	if len(b.kept) >= b.K {
		b.kept, b.worst = b.kept[:b.K], b.kept[b.K-1]
	}
}

// ranked lists the matches from the best.
func (b *best) ranked() []Match {
	if !b.inserts {
		b.sortAndCut()
	}
	b.matches = job.Grow(b.job, b.matches, 0, len(b.kept))
	for k, kept := range b.kept {
		b.matches[k] = Match{kept.position, int32(b.nearestOverlap(float64(int64(kept.numerator))))}
	}
	return b.matches[:len(b.kept)]
}
