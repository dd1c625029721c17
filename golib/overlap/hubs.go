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
	m, hubBits := sets.Rows(), job.Zeros[uint64](j, sets.Columns/64+1) // unlike the ranks, they stay in the cache
	defer job.Free(j, hubBits)
	for v, rank := range ranks {
		if rank < maskBits {
			hubBits[v>>6] |= 1 << (v & 63)
		}
	}
	hubness := func(v int32) int { return int(hubBits[uint32(v)>>6] >> (v & 63) & 1) }
	rest = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: sets.Columns}
	hubs = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: min(maskBits, sets.Columns)}
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			size := 0
			for _, v := range sets.Row(i) {
				size += hubness(v)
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
				isHub := hubness(v)
				row[others], found[masked] = v, v
				others, masked = others+1-isHub, masked+isHub
			}
			for k, v := range found[:masked] {
				found[k] = ranks[v]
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
	if w.kernel != Hubs {
		return w.plan.S
	}
	return max(1, w.plan.S-w.hubs.Size(i))
}

// addHubs finishes a row. w.found holds so many rows from the sieve, then those whose counters reached the need.
func addHubs[T simd.Counter](w *worker, i int, counts []T, sifted int, reached []int32, sorted bool) (neighbors, overlaps []int32) {
	neighbors = w.found[:sifted+keepByMasks(w, i, counts, reached)]
	if !sorted || sifted > 0 {
		neighbors = w.sorter.sort(neighbors, i)
	}
	overlaps = w.roomForOverlaps(len(neighbors))
	simd.LookUp(counts, neighbors, overlaps)
	w.addMasks(i, neighbors, overlaps)
	return neighbors, overlaps
}

// keepByMasks moves the candidates whose overlap reaches s to the front, and returns their number.
func keepByMasks[T simd.Counter](w *worker, i int, counts []T, candidates []int32) int {
	mine := w.masks[i]
	if mine == (mask{}) {
		return len(candidates)
	}
	w.effort.masked += int64(len(candidates))
	if w.hubCounts != nil {
		candidates = candidates[:keepHopeful(counts, w.hubCounts, w.plan.S, candidates)]
	}
	return keepReaching(counts, w.masks, mine, w.plan.S, candidates)
}

// countHubs is a sixteenth the size of the masks, and rules most candidates out without them.
func countHubs(j *job.Job, hubs *hypergraph.CSR) []uint8 {
	counts := job.Make[uint8](j, hubs.Rows())
	for i := range counts {
		counts[i] = uint8(hubs.Size(i))
	}
	return counts
}

//go:noinline
func keepHopeful[T simd.Counter](counts []T, hubCounts []uint8, s int, candidates []int32) (kept int) {
	counts = counts[:len(hubCounts)]
	for _, j := range candidates {
		candidates[kept] = j
		kept += bit.Of(int(counts[uint32(j)])+int(hubCounts[uint32(j)]) >= s)
	}
	return kept
}

//go:noinline
func keepReaching[T simd.Counter](counts []T, masks []mask, mine mask, s int, candidates []int32) (kept int) {
	counts = counts[:len(masks)]
	for _, j := range candidates {
		candidates[kept] = j
		kept += bit.Of(int(counts[uint32(j)])+mine.Common(masks[uint32(j)]) >= s)
	}
	return kept
}

func (w *worker) addMasks(i int, neighbors, overlaps []int32) {
	if masks, mine := w.masks, w.masks[i]; mine != (mask{}) {
		for k, j := range neighbors {
			overlaps[k] += int32(mine.Common(masks[j]))
		}
	}
}
