package overlap

// The Count kernel. Row i adds one to counts[j] for each j > i in the list of each of its nodes.
//
// Exact because a node is in both hyperedges just when j is in a list that i walks, and then once.
// A counter cannot pass the size of row i, which decides its width.
//
// The lists are first copied end to end, so that their unpredictable lengths cost no branches. A dense
// row then scans its counters with vector compares. A sparse row notes each counter as it reaches s,
// and never looks at the others.

import "slinego/golib/internal/simd"

const (
	// A row is dense when it takes a step for every denseShare rows after it.
	denseShare = 24
	// stepsAtOnce keeps the copied lists in the first-level cache.
	stepsAtOnce = 2048
)

type counter interface{ uint8 | uint32 }

func countRow[T counter](w *worker, i int, counts []T, atLeast func([]T, T, []uint64)) (neighbors, overlaps []int32) {
	need := T(w.countNeeded(i))
	nodes := w.counted.sets.Row(i)
	sparseLimit := (w.rows-i)/denseShare + 1
	nodes, steps := w.gather(i, nodes, sparseLimit)
	dense := len(steps) >= sparseLimit
	if dense {
		touched := len(steps)
		for tally(counts, steps); len(nodes) > 0; tally(counts, steps) {
			w.job.Poll()
			nodes, steps = w.gather(i, nodes, stepsAtOnce)
			touched += len(steps)
		}
		first, words := w.sorter.wordsAfter(i)
		atLeast(counts[64*first:], need, words)
		neighbors = w.sorter.drainAfter(i, w.room(0, min(touched, w.rows-i)))
	} else {
		neighbors = tallyReaching(counts, steps, need, w.room(0, len(steps)))
	}
	if w.masked != nil {
		neighbors = addHubs(w, i, counts, neighbors, dense)
	} else if !dense {
		neighbors = w.sorter.sort(neighbors, i)
	}
	overlaps = w.roomForOverlaps(len(neighbors))
	for k, j := range neighbors {
		overlaps[k] = int32(counts[j])
	}
	if w.masked != nil {
		w.addMasks(i, neighbors, overlaps)
	}
	if dense {
		clear(counts[i:w.rows])
	} else {
		for _, j := range steps {
			counts[j] = 0
		}
	}
	return neighbors, overlaps
}

// gather copies lists until it has limit steps, and returns the nodes that remain.
func (w *worker) gather(i int, nodes []int32, limit int) (rest, steps []int32) {
	used, filled := simd.Gather(w.counted.lists, w.counted.Starts, nodes, int32(i), w.steps, limit)
	w.work.Steps += int64(filled)
	return nodes[used:], w.steps[:filled]
}

func tally[T counter](counts []T, steps []int32) {
	for ; len(steps) >= 4; steps = steps[4:] {
		counts[uint32(steps[0])]++
		counts[uint32(steps[1])]++
		counts[uint32(steps[2])]++
		counts[uint32(steps[3])]++
	}
	for _, j := range steps {
		counts[j]++
	}
}

// tallyReaching also lists, once each, the rows whose counter reaches need.
func tallyReaching[T counter](counts []T, steps []int32, need T, found []int32) []int32 {
	filled := 0
	for _, j := range steps {
		count := counts[uint32(j)] + 1
		counts[uint32(j)], found[filled] = count, j
		filled += one(count == need)
	}
	return found[:filled]
}
