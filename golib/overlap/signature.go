package overlap

// The Signature kernel masks every node: it is a full prefix filter whose lists are sifted by signature.
//
// Exact because the sieve loses no pair (see sieve.go), and each pair that passes is intersected in full.
// It needs no counters, so it reads memory in order however many rows there are. It suits small
// hyperedges; a large one fills its signature, and then too much passes.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	// comparedUpTo is the longest row that is faster compared with vectors of another than marked in a table.
	comparedUpTo = 32
	// searchFrom is how many times longer a row must be before searching it beats reading it.
	searchFrom = 32
)

// sortByRank replaces each node by its rank, in place.
func sortByRank(j *job.Job, sets *hypergraph.CSR, ranks []int32) {
	parts := hypergraph.KeyedParts(j, 4*len(sets.Members), sets.Columns/8)
	cuts := sets.Hypergraph().Cuts(parts)
	j.Parallel(parts, func(part int) {
		sorter := newSorter(j, sets.Columns)
		var spare []int32
		for i := cuts[part]; i < cuts[part+1]; i++ {
			j.Poll()
			row := sets.Row(i)
			for k, v := range row {
				row[k] = ranks[v]
			}
			if len(row) <= simd.ShortSort {
				simd.SortShort(row)
			} else {
				spare = job.Grow(j, spare, 0, len(row)+simd.Slack)
				copy(row, sorter.sort(spare[:copy(spare, row)], -1))
			}
		}
		sorter.free(j)
		job.Free(j, spare)
	})
}

func (w *worker) signatureRow(i int) (neighbors, overlaps []int32) {
	return w.verify(i, w.sift(i))
}

// verify keeps the candidates that overlap row i enough. They are in w.found, in no order and with repeats.
func (w *worker) verify(i int, candidates []int32) (neighbors, overlaps []int32) {
	if candidates = w.sorter.sort(candidates, i); len(candidates) == 0 {
		return nil, nil
	}
	overlaps = w.roomForOverlaps(len(candidates))
	if w.masks != nil {
		clear(overlaps)
		w.addMasks(i, candidates, overlaps)
		return candidates, overlaps
	}
	w.intersect(i, candidates, overlaps)
	kept := 0
	for k, overlap := range overlaps {
		candidates[kept], overlaps[kept] = candidates[k], overlap
		kept += bit.Of(int(overlap) >= w.plan.S)
	}
	return candidates[:kept], overlaps[:kept]
}

func (w *worker) intersect(i int, candidates, overlaps []int32) {
	sets, mine := &w.sets, w.sets.Row(i)
	// These loads do not wait for each other, so their cache misses overlap. The intersections then hit.
	longest := int64(0)
	for k, j := range candidates {
		from, to := sets.Offsets[j], sets.Offsets[j+1]
		overlaps[k], longest = sets.Members[from]|sets.Members[to-1], max(longest, to-from)
	}
	w.work.Intersections += int64(len(candidates))
	if simd.Active == simd.AVX512 && len(mine) <= comparedUpTo && longest <= searchFrom*comparedUpTo {
		w.effort.read += int64(simd.Intersect(sets.Offsets, sets.Members, mine, candidates, overlaps))
	} else {
		w.intersectByMarks(mine, candidates, overlaps)
	}
}

func (w *worker) intersectByMarks(mine, candidates, overlaps []int32) {
	marks, read := w.marks, 0
	for _, v := range mine {
		marks[v] = 1
	}
	for k, j := range candidates {
		common := 0
		if theirs := w.sets.Row(int(j)); len(theirs) <= searchFrom*len(mine) {
			common = countMarked(marks, theirs)
			read += len(theirs)
		} else {
			w.job.Poll()
			for _, v := range mine {
				_, found := slices.BinarySearch(theirs, v)
				common += bit.Of(found)
			}
			read += searchFrom * len(mine)
		}
		overlaps[k] = int32(common)
	}
	for _, v := range mine {
		marks[v] = 0
	}
	w.effort.read += int64(read)
}

//go:noinline
func countMarked(marks []uint8, nodes []int32) (count int) {
	for _, v := range nodes {
		count += int(marks[uint32(v)])
	}
	return count
}
