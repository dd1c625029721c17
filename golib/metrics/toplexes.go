package metrics

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// Toplexes lists the hyperedges that lie in no other, from the largest. Of identical ones it keeps the first.
//
// Whatever contains a hyperedge holds its rarest node, so only that node's list is tried. The lists run
// from the largest hyperedge, and a 64-bit signature dismisses most of them.
func Toplexes(j *job.Job, h *hypergraph.Hypergraph) []int32 {
	j.Stage("toplexes")
	edges := h.DenseNodes(j).CSR(j)
	order := edges.BySize(j, true)
	sets := edges.Select(j, order)
	lists := sets.Transpose(j)
	signatures, covered := job.Zeros[uint64](j, len(order)), job.Make[bool](j, len(order))
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			for _, v := range sets.Row(i) {
				signatures[i] |= 1 << (scramble(v) >> 58)
			}
		}
	})
	j.Expect(int64(len(order)))
	j.Range(len(order), 16*int64(len(sets.Members)), func(from, to int) {
		for i := from; i < to; i++ {
			j.Poll()
			covered[i] = i > 0 && isCovered(j, &sets, &lists, signatures, i)
		}
		j.Advance(int64(to - from))
	})
	toplexes := order[:0]
	for i, position := range order {
		if !covered[i] {
			toplexes = append(toplexes, position)
		}
	}
	return toplexes
}

// isCovered tells whether an earlier row contains row i.
func isCovered(j *job.Job, sets, lists *hypergraph.CSR, signatures []uint64, i int) bool {
	mine := sets.Row(i)
	if len(mine) == 0 {
		return true
	}
	rarest := slices.MinFunc(mine, func(a, b int32) int { return lists.Size(int(a)) - lists.Size(int(b)) })
	for _, other := range lists.Row(int(rarest)) {
		if int(other) == i {
			break
		}
		if signatures[i]&^signatures[other] == 0 {
			if j.Poll(); contains(sets.Row(int(other)), mine) {
				return true
			}
		}
	}
	return false
}

func contains(large, small []int32) bool {
	for _, v := range small {
		place, found := slices.BinarySearch(large, v)
		if !found {
			return false
		}
		large = large[place+1:]
	}
	return true
}
