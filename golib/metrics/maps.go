package metrics

import (
	"math"

	"slinego/golib/job"
	"slinego/golib/metrics/internal/adjacency"
	"slinego/golib/metrics/internal/layout"
	"slinego/golib/metrics/internal/thinning"
)

// Layout returns x and y for each vertex in turn, such that strongly linked vertices lie near each other. The nearest are about
// 1 apart, and the smaller components lie around the largest. The seed decides the result.
func (g Weighted[W]) Layout(j *job.Job, seed uint64) []float64 {
	j.Stage("strongest edges")
	return layout.Points(j, g.checked(j), seed)
}

// EdgeRanks says which edges a map should keep first. Rank 0 is a maximum spanning forest. Any other edge has the rank r if it is
// the r-th heaviest at one of its ends, and no better at the other. Those beyond maxRank, and those of weight 0, have maxRank+1.
func (g Weighted[W]) EdgeRanks(j *job.Job, maxRank int) []int32 {
	if maxRank < 0 || maxRank >= math.MaxInt32 {
		j.Reject("the greatest rank must be from 0 to %d, not %d", math.MaxInt32-1, maxRank)
	}
	j.Stage("strongest edges")
	return g.checked(j).Ranks(j, maxRank)
}

func (g Weighted[W]) checked(j *job.Job) thinning.Graph {
	g.checkLengths(j)
	strength := func(int) float64 { return 1 }
	if g.Weights != nil {
		strength = func(edge int) float64 { return float64(g.Weights[edge]) }
	}
	j.Range(len(g.Src), int64(len(g.Src)), func(from, to int) {
		for k := from; k < to; k++ {
			if !adjacency.IsEdge(g.Src[k], g.Dst[k], g.Vertices) {
				adjacency.RejectEnds(j, k, g.Src[k], g.Dst[k], g.Vertices)
			}
			if !adjacency.IsWeight(strength(k)) {
				adjacency.RejectWeight(j, k, strength(k))
			}
		}
	})
	return thinning.Graph{Vertices: g.Vertices, Src: g.Src, Dst: g.Dst, Strength: strength}
}
