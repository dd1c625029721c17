package layout

import (
	"math/rand/v2"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/metrics/internal/adjacency"
	"slinego/golib/metrics/internal/thinning"
)

// A component with more vertices than this gets all the threads. The others get one each.
const largeComponent = 400

// Points returns x and y for each vertex in turn.
func Points(j *job.Job, whole thinning.Graph, seed uint64) []float64 {
	g, factors := normalized(j, whole)
	ranks := g.Ranks(j, strongestEdges)
	place, starts := byComponent(j, g.Components(j, ranks))
	lists, points := affinities(j, g, ranks, place), job.Zeros[point](j, g.Vertices)
	job.Free(j, factors)
	job.Free(j, ranks)
	defer job.Free(j, place, starts)
	defer job.Free(j, points)
	defer lists.Free(j)

	lay := func(k int) {
		if c := cutOut(lists, points, starts[k], starts[k+1]); len(c.points) > 1 {
			random := rand.New(rand.NewPCG(seed, uint64(k)))
			c.start(j, random)
			c.embed(j, random)
			c.standardize(j)
		} else {
			j.Advance(steps)
		}
	}
	j.Stage("layout")
	j.Expect(steps * int64(g.Vertices))
	count, large := len(starts)-1, 0
	for ; large < count && starts[large+1]-starts[large] > largeComponent; large++ {
		lay(large)
	}
	j.Each(j.Threads(), count-large, func(_, k int) { lay(large + k) })
	pack(j, points, starts)

	result := job.Make[float64](j, 2*g.Vertices)
	for v, at := range place {
		result[2*v], result[2*v+1] = float64(points[at].x), float64(points[at].y)
	}
	return result
}

// byComponent gives each vertex a new number, so that each component is one run of them, the largest first.
// It also returns where each run starts, and where the last ends. It frees roots, which names each vertex's component.
func byComponent(j *job.Job, roots []int32) (place, starts []int32) {
	sizes := job.Zeros[int32](j, len(roots))
	for _, root := range roots {
		sizes[root]++
	}
	bySize := hypergraph.Order(j, sizes, true)
	numbers := hypergraph.Inverse(j, bySize)
	starts = job.Zeros[int32](j, len(roots)+1)[:1]
	for k, root := range bySize {
		if sizes[root] > 0 {
			starts = append(starts, starts[k]+sizes[root])
		}
	}
	for v, root := range roots {
		roots[v] = numbers[root]
	}
	order := hypergraph.Order(j, roots, false)
	defer job.Free(j, roots, sizes, bySize, numbers, order)
	return hypergraph.Inverse(j, order), starts
}

// component is a connected part of the graph. Its vertices are numbered from 0.
type component struct {
	offsets    []int64 // of each vertex's neighbours and affinities
	neighbors  []int32
	affinities []float32
	points     []point
}

// cutOut renumbers the neighbours of the vertices in [from, to), in place.
func cutOut(lists adjacency.Lists[float32], points []point, from, to int32) *component {
	for at := lists.Offsets[from]; at < lists.Offsets[to]; at++ {
		lists.Members[at] -= from
	}
	return &component{lists.Offsets[from : to+1], lists.Members, lists.Weights, points[from:to]}
}

func (c *component) row(v int32) (neighbors []int32, affinities []float32) {
	from, to := c.offsets[v], c.offsets[v+1]
	return c.neighbors[from:to], c.affinities[from:to]
}
