package topk

// The best matches so far of one query. Usually they are few, and are kept in order as keys. Otherwise they are gathered
// as fractions until there are 2K, and then sorted.

import (
	"slices"
	"sort"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/similarity"
)

// An insertion takes time in proportion to the keys, so there are at most so many.
const mostKeys = 512

var keysSwitch = ablation.New("topk: keys")

// Criterion says which matches a query keeps: the K best of those that share S nodes with it and pass the Threshold.
type Criterion struct {
	K, S      int
	Threshold *similarity.Threshold // its measure ranks the matches. If it is nil, the overlap does
}

// Match is a hyperedge, by position, and its overlap with the query.
type Match struct{ Position, Overlap int32 }

type best struct {
	Criterion
	formula
	packing
	job                       *job.Job
	largestSize, lastPosition int32 // in the index
	querySize                 int32
	allPass                   bool // any overlap passes S and the Threshold

	usesKeys bool
	numKeys  int
	keys     [mostKeys]keyed // falling. keys[K-1] is what a match must beat, and is zero until there are K

	fractions []fraction
	worst     fraction // what a match must beat

	matches []Match
}

func newBest(j *job.Job, c Criterion, largestSize, lastPosition int32) best {
	b := best{Criterion: c, job: j, largestSize: largestSize, lastPosition: lastPosition}
	b.allPass = c.S <= 1 && (c.Threshold == nil || c.Threshold.Passes(0, 1, 1))
	return b
}

func (b *best) reset(querySize int32) {
	b.formula, b.querySize = formulaFor(b.Threshold, querySize), querySize
	b.packing, b.usesKeys = packingFor(b.formula, min(querySize, b.largestSize), b.largestSize, b.lastPosition)
	if b.usesKeys = b.usesKeys && b.K <= mostKeys && keysSwitch.On(); b.usesKeys {
		b.numKeys, b.keys[b.K-1].key = 0, 0
	} else {
		b.fractions, b.worst = b.fractions[:0], fraction{denominator: 1}
	}
}

func (b *best) passes(overlap, size int32) bool {
	return int(overlap) >= b.S && (b.Threshold == nil || b.Threshold.Passes(overlap, b.querySize, size))
}

// beatsWorst tells whether a row could rank high enough, if it has at most that overlap, and at least that size and
// position. The overlap must not be above the size of the query, or that of the largest row.
func (b *best) beatsWorst(overlap, size, position int32) bool {
	numerator, denominator := b.numerator(overlap), b.denominator(max(size, overlap))
	if b.usesKeys {
		return b.key(numerator, denominator, position) > b.keys[b.K-1].key
	}
	return fraction{numerator, denominator, Match{position, overlap}}.beats(b.worst)
}

func (b *best) couldKeep(overlap, size, position int32) bool {
	return b.beatsWorst(overlap, size, position) && (b.allPass || b.passes(overlap, size))
}

// minOverlap bounds from below the overlap of a row that is kept, if it has at least that size and position.
// The bound is not always tight. If it is above most, no such row can be kept.
func (b *best) minOverlap(size, position int32, most int) int {
	worst := float64(b.worst.numerator) / float64(b.worst.denominator)
	if b.usesKeys {
		worst = b.value(b.keys[b.K-1].key)
	}
	// Rounding never gives more than the least overlap that beats the worst. Integers decide about the next one.
	least := min(max(b.overlapFor(worst, size), b.S), most)
	least += bit.Of(!b.beatsWorst(int32(least), size, position))
	if b.allPass || least > most || b.passes(int32(least), size) {
		return least
	}
	return least + sort.Search(most-least+1, func(k int) bool { return b.passes(int32(least+k), size) })
}

// add keeps a match if it is good enough, and tells whether it was.
func (b *best) add(m Match, size int32) bool {
	numerator, denominator := b.numerator(m.Overlap), b.denominator(size)
	if !b.usesKeys {
		return b.addFraction(fraction{numerator, denominator, m}, size)
	}
	key := b.key(numerator, denominator, m.Position)
	if key <= b.keys[b.K-1].key || !b.allPass && !b.passes(m.Overlap, size) {
		return false
	}
	b.numKeys = min(b.numKeys+1, b.K)
	keys := b.keys[:b.numKeys]
	at := len(keys) - 1
	for ; at > 0 && keys[at-1].key < key; at-- {
		keys[at] = keys[at-1]
	}
	keys[at] = keyed{key, m}
	return true
}

func (b *best) addFraction(f fraction, size int32) bool {
	if !f.beats(b.worst) || !b.passes(f.Overlap, size) {
		return false
	}
	n := len(b.fractions)
	if n == cap(b.fractions) {
		b.fractions = job.Grow(b.job, b.fractions, n, n+mostKeys)[:n]
	}
	if b.fractions = append(b.fractions, f); (n+1)/2 >= b.K {
		b.sortFractions()
	}
	return true
}

func (b *best) sortFractions() {
	slices.SortFunc(b.fractions, func(x, y fraction) int {
		b.job.Poll()
		return 1 - 2*bit.Of(x.beats(y))
	})
	if len(b.fractions) >= b.K {
		b.fractions, b.worst = b.fractions[:b.K], b.fractions[b.K-1]
	}
}

// ranked lists the matches from the best.
func (b *best) ranked() []Match {
	if b.usesKeys {
		b.matches = job.Grow(b.job, b.matches, 0, b.numKeys)
		matches := b.matches[:b.numKeys]
		for k, kept := range b.keys[:len(matches)] {
			matches[k] = kept.Match
		}
		return matches
	}
	b.sortFractions()
	b.matches = job.Grow(b.job, b.matches, 0, len(b.fractions))
	for k, f := range b.fractions {
		b.matches[k] = f.Match
	}
	return b.matches[:len(b.fractions)]
}
