package metrics

import (
	"math"

	"slinego/golib/job"
	"slinego/golib/metrics/internal/leiden"
)

// Weighted is an undirected graph with a weight for each edge. Its edges are distinct, with Src < Dst.
type Weighted[W int32 | float64] struct {
	Vertices int
	Src, Dst []int32
	Weights  []W // finite and not negative. If nil, every weight is 1
}

func (g Weighted[W]) checkLengths(j *job.Job) {
	if len(g.Dst) != len(g.Src) || g.Weights != nil && len(g.Weights) != len(g.Src) {
		j.Reject("the graph has %d sources, %d targets and %d weights: each edge needs one of each", len(g.Src), len(g.Dst), len(g.Weights))
	}
}

// Communities divides the vertices into connected communities of high modularity, by the Leiden algorithm. It numbers them from 0,
// the largest first. A higher resolution gives smaller ones, and 1 is the usual modularity. The seed decides the result.
func (g Weighted[W]) Communities(j *job.Job, resolution float64, seed uint64) []int32 {
	if g.checkLengths(j); !(resolution >= 0 && resolution <= math.MaxFloat64) {
		j.Reject("the resolution must be finite and not negative, not %v", resolution)
	}
	j.Stage("neighbours")
	return leiden.Communities(j, g.Vertices, g.Src, g.Dst, g.Weights, resolution, seed)
}
