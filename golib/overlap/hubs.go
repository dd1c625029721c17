package overlap

// The Hubs kernel masks the 128 most frequent nodes and counts the rest. The overlap of two rows is
// their counter plus the popcount of their masks.
//
// Exact because a pair with overlap s either shares a counted node or does not. If it does, its counter
// reaches max(1, s - hubs of i), and the Count kernel reports it. If not, it shares s hubs, and the
// sieve reports it.

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// splitHubs divides each row between its other nodes and the ranks of its hubs, and frees sets.
func splitHubs(j *job.Job, sets hypergraph.CSR, ranks []int32) (rest, hubs hypergraph.CSR) {
	m := sets.Rows()
	rest = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: sets.Columns}
	hubs = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: min(maskBits, sets.Columns)}
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			size := 0
			for _, v := range sets.Row(i) {
				size += bit.Of(ranks[v] < maskBits)
			}
			hubs.Offsets[i+1] = int64(size)
		}
	})
	rest.Offsets[0], hubs.Offsets[0] = 0, 0
	for i := 1; i <= m; i++ {
		hubs.Offsets[i] += hubs.Offsets[i-1]
		rest.Offsets[i] = sets.Offsets[i] - hubs.Offsets[i]
	}
	rest.Members, hubs.Members = job.Make[int32](j, int(rest.Offsets[m])), job.Make[int32](j, int(hubs.Offsets[m]))
	sets.EachRun(j, func(from, to int) {
		var found [maskBits + 1]int32
		for i := from; i < to; i++ {
			// Both kinds are written each time, and one is kept, to save a branch.
			row, others, masked := sets.Row(i), 0, 0
			for _, v := range row {
				isHub := bit.Of(ranks[v] < maskBits)
				row[others], found[masked] = v, ranks[v]
				others, masked = others+1-isHub, masked+isHub
			}
			hypergraph.Sort(j, found[:masked])
			copy(rest.Row(i), row)
			copy(hubs.Row(i), found[:])
		}
	})
	sets.Free(j)
	return rest, hubs
}

// countNeeded is the least counter with which a row can overlap row i enough.
func (w *worker) countNeeded(i int) int {
	if w.masked == nil {
		return w.plan.S
	}
	return max(1, w.plan.S-w.hubs.Size(i))
}

// addHubs keeps the candidates in w.found whose overlap reaches s, adds those of the sieve, and sorts them.
func addHubs[T simd.Counter](w *worker, i int, counts []T, candidates []int32, sorted bool) []int32 {
	kept := len(candidates)
	if mine := w.masks[i]; mine != (mask{}) {
		kept = keepReaching(counts, w.masks, mine, w.plan.S, candidates)
		w.effort.masked += int64(len(candidates))
	}
	found := w.sift(i, kept)
	if sorted && len(found) == kept {
		return found
	}
	return w.sorter.sort(found, i)
}

//go:noinline
func keepReaching[T simd.Counter](counts []T, masks []mask, mine mask, s int, candidates []int32) (kept int) {
	counts = counts[:len(masks)]
	for _, j := range candidates {
		candidates[kept] = j
		kept += bit.Of(int(counts[uint32(j)])+mine.common(masks[uint32(j)]) >= s)
	}
	return kept
}

func (w *worker) addMasks(i int, neighbors, overlaps []int32) {
	if masks, mine := w.masks, w.masks[i]; mine != (mask{}) {
		for k, j := range neighbors {
			overlaps[k] += int32(mine.common(masks[j]))
		}
	}
}
