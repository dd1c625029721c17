package layout

import (
	"math"

	"slinego/golib/job"
	"slinego/golib/metrics/internal/adjacency"
	"slinego/golib/metrics/internal/thinning"
)

const (
	// Only so many edges of each vertex attract it, and those of a spanning forest. Using more is slower, and no better.
	strongestEdges = 12
	// An edge that alone holds two parts together must still pull.
	leastAffinity = 1e-3
)

// normalized divides each weight by the geometric mean of the total weights at its two ends. Otherwise the few largest
// hyperedges would be every vertex's strongest neighbours. The graph reads factors, which the caller frees.
func normalized(j *job.Job, g thinning.Graph) (_ thinning.Graph, factors []float64) {
	factors, weight := job.Zeros[float64](j, g.Vertices), g.Strength
	j.Strides(0, len(g.Src), func(from, to int) {
		for k := from; k < to; k++ {
			factors[g.Src[k]] += weight(k)
			factors[g.Dst[k]] += weight(k)
		}
	})
	for v, total := range factors {
		if total > 0 {
			factors[v] = 1 / math.Sqrt(min(total, math.MaxFloat64))
		}
	}
	g.Strength = func(k int) float64 { return weight(k) * factors[g.Src[k]] * factors[g.Dst[k]] }
	return g, factors
}

// affinities lists the edges that attract, between vertices that are renumbered by place. As in t-SNE, each vertex shares
// out a total of 1 among its edges, and an edge gets the mean of its two shares.
func affinities(j *job.Job, g thinning.Graph, ranks, place []int32) adjacency.Lists[float32] {
	kept, totals := job.Make[int](j, min(len(ranks), g.Vertices*(strongestEdges+1)))[:0], job.Zeros[float64](j, g.Vertices)
	j.Strides(0, len(ranks), func(from, to int) {
		for k := from; k < to; k++ {
			if ranks[k] <= strongestEdges {
				kept = append(kept, k)
				totals[g.Src[k]] += g.Strength(k)
				totals[g.Dst[k]] += g.Strength(k)
			}
		}
	})
	src, dst, values := job.Make[int32](j, len(kept)), job.Make[int32](j, len(kept)), job.Make[float32](j, len(kept))
	defer job.Free(j, kept)
	defer job.Free(j, totals)
	defer job.Free(j, src, dst)
	defer job.Free(j, values)
	j.Range(len(kept), 8*int64(len(kept)), func(from, to int) {
		for at := from; at < to; at++ {
			a, b, strength := g.Src[kept[at]], g.Dst[kept[at]], g.Strength(kept[at])
			src[at], dst[at], values[at] = place[a], place[b], float32(max(leastAffinity, (strength/totals[a]+strength/totals[b])/2))
		}
	})
	return adjacency.FromEdges(j, g.Vertices, src, dst, values)
}
