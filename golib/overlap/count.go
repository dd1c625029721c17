package overlap

// The Count kernel. Row i adds one to counts[j] for each j > i in the list of each of its nodes.
//
// Exact because a node is in both hyperedges just when j is in a list that i walks, and then once.
// A counter cannot pass the size of row i, which decides its width.
//
// The lists are first copied end to end, so that their unpredictable lengths cost no branches. A dense
// row then scans its counters with vector compares. A sparse row notes each counter as it reaches s,
// and never looks at the others. With AVX-512, a short row sorts its steps in registers instead.

import (
	"unsafe"

	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
)

const (
	// stepsAtOnce keeps the copied lists in the first-level cache.
	stepsAtOnce = 2048
	// shortRowsAtOnce does the same for short rows.
	shortRowsAtOnce = 48
	// With more steps than this in the mean row, too few are short to pay for trying them all.
	shortMeanSteps = 2 * simd.ShortSort
)

// denseShare is how many bytes of counters can be scanned for what a sparse step costs more than a dense one.
var denseShare = [...]int{simd.Go: 8, simd.AVX2: 48, simd.AVX512: 64}

func countRow[T simd.Counter](w *worker, i int, counts []T) (neighbors, overlaps []int32) {
	need, width := w.countNeeded(i), int(unsafe.Sizeof(counts[0]))
	var sifted []int32
	if w.kernel == Hubs {
		sifted = w.sift(i)
	}
	sparseLimit := max((w.rows-i)*width/w.denseShare, simd.ShortSort) + 1
	nodes, steps := w.gather(i, w.sets.Row(i), sparseLimit)
	if len(steps) >= sparseLimit {
		neighbors, overlaps = countDense(w, i, counts, T(need), nodes, steps, sifted)
		clear(counts[i:w.rows])
		return neighbors, overlaps
	}
	if (w.rows-i)*width >= w.screenFrom {
		steps = w.screen(steps, need, sifted)
	}
	reached := tallyReaching(counts, steps, T(need), w.room(len(sifted), len(steps))[len(sifted):])
	if w.kernel == Hubs {
		neighbors, overlaps = addHubs(w, i, counts, len(sifted), reached, false)
	} else {
		neighbors = w.sorter.sort(reached, i)
		overlaps = w.roomForOverlaps(len(neighbors))
		simd.LookUp(counts, neighbors, overlaps)
	}
	reset(counts, steps)
	return neighbors, overlaps
}

// countDense takes the steps that are gathered and the nodes that remain.
func countDense[T simd.Counter](w *worker, i int, counts []T, need T, nodes, steps, sifted []int32) (neighbors, overlaps []int32) {
	touched := len(steps)
	for simd.Tally(counts, steps); len(nodes) > 0; simd.Tally(counts, steps) {
		w.job.Poll()
		nodes, steps = w.gather(i, nodes, stepsAtOnce)
		touched += len(steps)
	}
	first, words := w.sorter.wordsAfter(i)
	simd.AtLeast(counts[64*first:], need, words)
	most := min(touched, w.rows-i)
	neighbors = w.room(len(sifted), most)[len(sifted):]
	if w.kernel == Hubs {
		return addHubs(w, i, counts, len(sifted), w.sorter.drainAfter(i, neighbors), true)
	}
	overlaps = w.roomForOverlaps(most + simd.Slack)
	n := simd.DrainCounts(w.sorter.words, w.sorter.usedAfter(i), counts, neighbors, overlaps)
	return neighbors[:n], overlaps[:n]
}

// gather copies lists until it has limit steps, and returns the nodes that remain.
func (w *worker) gather(i int, nodes []int32, limit int) (rest, steps []int32) {
	used, filled := simd.Gather(w.counted.lists, w.counted.starts, nodes, int32(i), w.steps, limit)
	w.work.Steps += int64(filled)
	return nodes[used:], w.steps[:filled]
}

// shortRow gives row i if it takes few steps. It computes such rows many at a time.
func (w *worker) shortRow(i, end int) *simd.ShortRow {
	if uint(i-w.firstShort) >= uint(len(w.short)) {
		w.short, w.firstShort = w.short[:min(cap(w.short), end-i)], i
		w.work.Steps += int64(simd.ShortRows(w.counted.lists, w.counted.starts, w.sets.Offsets[i:], w.sets.Members, int32(i), int32(w.plan.S), w.short))
	}
	return &w.short[i-w.firstShort]
}

// The loops below stay out of line, where their variables all fit in registers.

// tallyReaching also lists, once each, the rows whose counter reaches need.
//
//go:noinline
func tallyReaching[T simd.Counter](counts []T, steps []int32, need T, found []int32) []int32 {
	filled := 0
	for _, j := range steps {
		count := counts[uint32(j)] + 1
		counts[uint32(j)], found[filled] = count, j
		filled += bit.Of(count == need)
	}
	return found[:filled]
}

//go:noinline
func reset[T simd.Counter](counts []T, rows []int32) {
	for _, j := range rows {
		counts[uint32(j)] = 0
	}
}
