package leiden

import (
	"math"
	"math/bits"
	"slices"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/metrics/internal/adjacency"
)

// graph is one level: the input, or an aggregate whose vertices are groups of the input's.
//
// Its weights are at least 1. They are stored as float32, which is small, and added as int64, which is quick and does not
// depend on the order.
type graph struct {
	starts, ends []int64 // of each vertex's row. An aggregate has gaps between its rows
	neighbors    []int32
	weights      []float32
	strengths    []int64 // the weight of each vertex's edges, with the loops that the rows leave out
	arcs         int64   // the length of all the rows: two for each edge
}

// newGraph takes a weight for each edge, or nil. It keeps only the vertices that have an edge, which it also returns,
// so that isolated ones have no effect on the random choices.
func newGraph[W int32 | float64](j *job.Job, n int, src, dst []int32, weights []W) (g *graph, linked []int32) {
	// Modularity does not depend on the unit of weight. This one is as fine as it can be, without a sum overflowing.
	heaviest := math.Ldexp(1, 60-bits.Len(uint(len(src))))
	var scaled []float32
	if weights == nil {
		scaled = job.Filled(j, len(src), float32(heaviest))
	} else {
		scaled = adjacency.Rescaled[float32](j, weights, 1, heaviest)
	}
	defer job.Free(j, scaled)
	lists := adjacency.FromEdges(j, n, src, dst, scaled)
	linked = lists.Squeeze(j)
	n = len(linked)
	g = &graph{lists.Offsets[:n], lists.Offsets[1:], lists.Members, lists.Weights, job.Make[int64](j, n), lists.Offsets[n]}
	lists.EachRun(j, func(from, to int) {
		for v := from; v < to; v++ {
			_, weights := g.row(int32(v))
			sum := int64(0)
			for _, weight := range weights {
				sum += int64(weight)
			}
			g.strengths[v] = sum
		}
	})
	return g, linked
}

func (g *graph) size() int { return len(g.strengths) }

func (g *graph) row(v int32) (neighbors []int32, weights []float32) {
	from, to := g.starts[v], g.ends[v]
	return g.neighbors[from:to], g.weights[from:to]
}

// steps estimates the work of visiting so many vertices, for job.Parts.
func (g *graph) steps(vertices int) int64 {
	const perVertex, perArc = 64, 4
	return int64(vertices) * (perVertex + perArc*g.arcs/int64(max(g.size(), 1)))
}

// borders marks with 1 the vertices that have a neighbour in another community.
func (g *graph) borders(j *job.Job, community []int32) []uint8 {
	marks := job.Make[uint8](j, g.size())
	j.Range(g.size(), g.steps(g.size()), func(from, to int) {
		for v := from; v < to; v++ {
			neighbors, _ := g.row(int32(v))
			marks[v] = uint8(bit.Of(slices.ContainsFunc(neighbors, func(u int32) bool { return community[u] != community[v] })))
		}
	})
	return marks
}

func (g *graph) free(j *job.Job) {
	job.Free(j, g.starts, g.ends, g.strengths)
	job.Free(j, g.neighbors)
	job.Free(j, g.weights)
}
