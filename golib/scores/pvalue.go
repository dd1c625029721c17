package scores

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

// cached is a p-value that was computed for a source of some size.
type cached struct {
	size  int32
	value float64
}

// PValues is the chance of each overlap or a greater one, if two sets of those sizes were drawn at random from so many nodes.
// That is the upper tail of a hypergeometric distribution, and Fisher's exact test on one side. sizes has the size of each vertex.
//
// A thread takes all the sources of one size. So it computes each value once, and keeps it in a table with a slot for each
// overlap of each other size. That has at most as many slots as there are incidences.
func PValues(j *job.Job, edges linegraph.Edges, sizes []int32, nodes int) []float64 {
	j.Stage("p-values")
	j.Expect(int64(len(edges.Src)))
	values, bounds := job.Make[float64](j, len(edges.Src)), starts(j, edges, len(sizes))
	bySize := hypergraph.Order(j, sizes, false)
	slotOffsets := job.Make[int](j, len(sizes))                // by vertex: the slot for an overlap of 1 with it
	sizeStarts, slots := job.Make[int](j, len(sizes)+1)[:0], 0 // where each size starts in bySize
	defer job.Free(j, bounds, slotOffsets, sizeStarts)
	defer job.Free(j, bySize)
	for k, v := range bySize {
		if k == 0 || sizes[v] != sizes[bySize[k-1]] {
			sizeStarts, slots = append(sizeStarts, k), slots+int(sizes[v])
		}
		slotOffsets[v] = slots - int(sizes[v])
	}
	sizeStarts = append(sizeStarts, len(bySize))

	tables := make([][]cached, hypergraph.KeyedParts(j, stepsPerEdge*len(values), slots))
	j.Each(len(tables), len(sizeStarts)-1, func(thread, group int) {
		if tables[thread] == nil {
			tables[thread] = job.Zeros[cached](j, slots)
		}
		for _, v := range bySize[sizeStarts[group]:sizeStarts[group+1]] {
			for k, a := bounds[v], sizes[v]; k < bounds[v+1]; k++ {
				c, b := edges.Weight[k], sizes[edges.Dst[k]]
				if c < 1 || c > min(a, b) || int(a)+int(b)-int(c) > nodes {
					j.Reject("edge %d has an overlap of %d, which sizes of %d and %d among %d nodes cannot have", k, c, a, b, nodes)
				}
				slot := &tables[thread][slotOffsets[edges.Dst[k]]+int(c)-1]
				if slot.size != a {
					j.Poll()
					*slot = cached{a, upperTail(float64(c), float64(min(a, b)), float64(max(a, b)), float64(nodes))}
				}
				values[k] = slot.value
			}
			j.Poll()
			j.Advance(int64(bounds[v+1] - bounds[v]))
		}
	})
	job.Free(j, tables...)
	return values
}
