package overlap

// The Subsets kernel replaces each row by all its subsets of s nodes. Two rows overlap in s nodes just when they share
// such a subset, so it then runs Count on the subsets, with a threshold of 1. This is the method for small sets of Deng,
// Tao and Li, "Overlap set similarity joins with theoretical guarantees" (2018).
//
// Rows that share c nodes share C(c, s) subsets. That number rises with c, so the overlap can be read back from it.
// A subset's key holds all its nodes, so no two subsets are confused.
//
// Its time is proportional to the subsets, plus their wedges. Each of those wedges belongs to an edge, however frequent
// the nodes are. It suits rows that are little larger than s. It gives way at s = 1, if the subsets are too many, or if
// s nodes do not fit a key of 64 bits.

import (
	"math"
	"math/bits"
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/coo"
	"slinego/golib/internal/engine/cost"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	// Beyond so many subsets for each incidence the kernel gives way, so that its memory is linear in the input.
	subsetsPerIncidence = 4
	// subsetBytes is the most memory for each: its key, and then its key and its row in a bucket.
	subsetBytes = 8 + 12
)

type subsetsPlanner struct{ problem }

func (p *subsetsPlanner) estimate(rival float64) *estimate {
	// Every row has at least one subset.
	if !p.isWorthTrial(cost.Work{cost.Subset: float64(p.sets.Rows())}, rival) {
		return nil
	}
	binomials, total := countSubsets(p.pruned)
	work := cost.Work{cost.Subset: float64(total)}
	if binomials == nil || !p.isWorthTrial(work, rival) {
		return nil
	}
	sample, scale := p.sample()
	if sample == nil {
		return nil
	}
	defer sample.freeRowData(p.job)
	x := newSubsetsIndex(p.job, sample, binomials)
	defer x.free(p.job)
	work[cost.SubsetWedge] = scale * scale * float64(x.shared.postings.Wedges)
	return &estimate{work: work, bytes: float64(total) * subsetBytes}
}

func (p *subsetsPlanner) build() (index, summary) {
	binomials, _ := countSubsets(p.pruned)
	if binomials == nil {
		return nil, summary{}
	}
	x := newSubsetsIndex(p.job, p.pruned, binomials)
	known := x.shared.summary()
	known.allLinked = true
	return x, known
}

// countSubsets gives C(size, s) for each size up to the largest, and the subsets of all the rows.
// It gives nil if the kernel cannot take the input.
func countSubsets(p *pruned) (binomials []int32, total int64) {
	s, most := p.minOverlap.s, min(subsetsPerIncidence*int64(len(p.sets.Members)), math.MaxInt32)
	if s == 1 || s > 64 || s*nodeBits(&p.sets) > 64 {
		return nil, 0
	}
	binomials = make([]int32, s)
	for size, count := s, int64(1); size <= p.largest; size++ {
		if count > most {
			return nil, 0
		}
		binomials, count = append(binomials, int32(count)), count*int64(size+1)/int64(size+1-s)
	}
	for i := range p.sets.Rows() {
		total += int64(binomials[p.sets.Size(i)])
	}
	if total > most {
		return nil, 0
	}
	return binomials, total
}

func nodeBits(sets *hypergraph.CSR) int { return bits.Len(uint(sets.Columns)) }

// subsetsIndex keeps only the rows that share a subset with another.
type subsetsIndex struct {
	sets      hypergraph.CSR
	kept      []int32     // by row of this index: its row in sets
	shared    *countIndex // its nodes are the subsets that are in two rows or more
	binomials []int32
	overlapOf [1 << 8]int32 // the inverse of binomials, for small counts
}

// newSubsetsIndex takes over the sets of p.
func newSubsetsIndex(j *job.Job, p *pruned, binomials []int32) *subsetsIndex {
	keys, offsets := subsetKeys(j, &p.sets, p.minOverlap.s, binomials[:max(p.largest+1, p.minOverlap.s)])
	shared := sharedKeys(j, keys, offsets)
	x := &subsetsIndex{sets: p.sets, kept: dropEmptyRows(j, &shared), binomials: binomials}
	p.keepRowData(x.kept)
	x.shared = newCountIndex(j, wholeRows{shared, minOverlaps{s: 1}}, nil)
	for overlap, count := range binomials {
		if int(count) < len(x.overlapOf) {
			x.overlapOf[count] = int32(overlap)
		}
	}
	return x
}

// dropEmptyRows returns the rows that it keeps.
func dropEmptyRows(j *job.Job, sets *hypergraph.CSR) []int32 {
	kept := selectLarge(j, sets.Offsets, len(sets.Members), 1).Rows
	for k, row := range kept {
		sets.Offsets[k+1] = sets.Offsets[row+1]
	}
	sets.Offsets = sets.Offsets[:len(kept)+1]
	return kept
}

// subsetKeys lists the subsets of each row. A key is the subset's nodes side by side, mixed by a one-to-one hash.
func subsetKeys(j *job.Job, sets *hypergraph.CSR, s int, binomials []int32) (keys []uint64, offsets []int64) {
	m, width := sets.Rows(), nodeBits(sets)
	offsets = job.Make[int64](j, m+1)
	offsets[0] = 0
	for i := range m {
		offsets[i+1] = offsets[i] + int64(binomials[sets.Size(i)])
	}
	keys = job.Make[uint64](j, int(offsets[m]))
	choices := combinations(j, s, int(binomials[len(binomials)-1]))
	defer job.Free(j, choices)
	j.Range(m, int64(s*len(keys)), func(from, to int) {
		done := offsets[from]
		coo.Rows(j, offsets, from, to, func(rows []int32) {
			fillKeys(sets, offsets, choices, s, width, rows, keys[done:], done)
			done += int64(len(rows))
		})
	})
	return keys, offsets
}

// combinations lists the first count ways to choose s positions, end to end, in colexicographic order. In that order the
// choices from a short row come first, so one list serves every size. The positions fit a uint16, because
// countSubsets has refused any longer row.
func combinations(j *job.Job, s, count int) []uint16 {
	all, positions := job.Make[uint16](j, s*count), make([]int, s+1) // the last element stops the loop below
	for k := range s {
		positions[k] = k
	}
	for choice := range slices.Chunk(all, s) {
		j.Poll()
		for k := range choice {
			choice[k] = uint16(positions[k])
		}
		// Advance the first position that has room, and move those before it back to the start.
		k := 0
		for ; positions[k]+1 == positions[k+1]; k++ {
			positions[k] = k
		}
		positions[k]++
	}
	return all
}

// fillKeys makes the keys from number first on, given the row of each.
//
//go:noinline
func fillKeys(sets *hypergraph.CSR, offsets []int64, choices []uint16, s, width int, rows []int32, keys []uint64, first int64) {
	keys, radix := keys[:len(rows)], uint64(1)<<(width&63)
	for k, i := range rows {
		row, key := sets.Members[sets.Offsets[i]:], uint64(0)
		for _, position := range choices[(k+int(first-offsets[i]))*s:][:s] {
			key = key*radix + uint64(row[position])
		}
		keys[k] = bit.Spread(key)
	}
}

func (x *subsetsIndex) load(i int) int64 { return x.shared.load(i) }

func (x *subsetsIndex) nodes(i int) (some, others []int32) { return x.sets.Row(int(x.kept[i])), nil }

func (x *subsetsIndex) free(j *job.Job) {
	job.Free(j, x.kept)
	x.shared.free(j)
	x.sets.Free(j)
}

// subsetsWorker turns the counts of shared subsets into overlaps.
type subsetsWorker struct {
	rows.Worker
	*subsetsIndex
	job      *job.Job
	overlaps []int32
}

func (x *subsetsIndex) newWorker(j *job.Job) rows.Worker {
	return &subsetsWorker{Worker: x.shared.newWorker(j), subsetsIndex: x, job: j}
}

func (w *subsetsWorker) Row(i, end int) (neighbors, overlaps []int32) {
	neighbors, counts := w.Worker.Row(i, end)
	if len(counts)+simd.Slack > len(w.overlaps) {
		w.overlaps = job.Grow(w.job, w.overlaps, 0, len(counts)+simd.Slack)
	}
	overlaps = w.overlaps[:len(counts)]
	for k, count := range counts {
		if overlaps[k] = w.overlapOf[uint8(count)]; count > math.MaxUint8 {
			overlap, _ := slices.BinarySearch(w.binomials, count)
			overlaps[k] = int32(overlap)
		}
	}
	return neighbors, overlaps
}

func (w *subsetsWorker) Close() rows.Work {
	job.Free(w.job, w.overlaps)
	return w.Worker.Close()
}
