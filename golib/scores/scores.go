// Package scores weighs the edges of a line graph by more than their overlap.
//
// Each function takes edges that are sorted by Src, and gives a number for each. The measures of similarity, which can also be
// thresholds, are in package similarity.
package scores

import (
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

// stepsPerEdge is about the least work of a p-value or a fractional score, from which the number of threads is chosen.
const stepsPerEdge = 16

// Association is c N / (a b), for an overlap c of the sizes a and b among N nodes: the overlap over what chance would give.
// It is also called lift. sizes has the size of each vertex.
func Association(j *job.Job, edges linegraph.Edges, sizes []int32, nodes int) []float64 {
	j.Stage("association")
	values := job.Make[float64](j, len(edges.Src))
	j.Range(len(values), 4*int64(len(values)), func(from, to int) {
		for k := from; k < to; k++ {
			values[k] = float64(edges.Weight[k]) * float64(nodes) / (float64(sizes[edges.Src[k]]) * float64(sizes[edges.Dst[k]]))
		}
	})
	return values
}

// starts gives where the edges of each vertex, as Src, start, and then the end of the last.
func starts(j *job.Job, edges linegraph.Edges, vertices int) []int {
	bounds, next := job.Make[int](j, vertices+1), 0
	j.Strides(0, len(edges.Src), func(from, to int) {
		for k := from; k < to; k++ {
			v := int(edges.Src[k])
			if v < max(next-1, 0) || v >= vertices {
				j.Reject("edge %d starts at %d: edges must be sorted, and start at one of the %d vertices", k, v, vertices)
			}
			for ; next <= v; next++ {
				bounds[next] = k
			}
		}
	})
	for ; next <= vertices; next++ {
		bounds[next] = len(edges.Src)
	}
	return bounds
}
