package main

// Operations on a line graph that Python holds. Its first two inputs are the ends of the edges.

import (
	"github.com/apache/arrow/go/v15/arrow"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
	"slinego/golib/scores"
)

// edges takes the overlaps as the third input.
func (c *call) edges() linegraph.Edges {
	return linegraph.Edges{Src: c.int32s(0), Dst: c.int32s(1), Weight: c.int32s(2)}
}

// association and pValues also take the size of each vertex.
func association(c *call, a shape) {
	give(c, scores.Association(c.job, c.edges(), c.int32s(3), a.NumNodes))
}

func pValues(c *call, a shape) { give(c, scores.PValues(c.job, c.edges(), c.int32s(3), a.NumNodes)) }

// fractional also takes the hyperedge of each vertex, and then the hypergraph.
func fractional(c *call, a shape) {
	h := c.recheck(&hypergraph.Hypergraph{Offsets: c.ints(4), Members: c.ints(5), NumNodes: a.NumNodes})
	give(c, scores.Fractional(c.job, &linegraph.Graph{Edges: c.edges(), IDs: c.int32s(3)}, h))
}

type filtering struct {
	Vertices   int
	Unsqueezed bool
}

// filter also takes a mark for each edge and one for each vertex, either of which may be empty. The IDs that it gives are
// the vertices of the input.
func filter(c *call, a filtering) {
	whole := &linegraph.Graph{Edges: c.edges(), IDs: hypergraph.Identity(c.job, a.Vertices)}
	part := whole.Filter(c.job, unlessEmpty(c.bytes(3)), unlessEmpty(c.bytes(4)))
	if a.Unsqueezed {
		part.Unsqueeze(c.job, a.Vertices)
	}
	give(c, part.Src, part.Dst, part.Weight, part.IDs)
}

func unlessEmpty[T any](values []T) []T {
	if len(values) == 0 {
		return nil
	}
	return values
}

type communityArguments struct {
	Vertices   int
	Resolution float64
	Seed       uint64
}

func communities(c *call, a communityArguments) {
	give(c, c.weighted(a.Vertices).Communities(c.job, a.Resolution, a.Seed))
}

type pageRankArguments struct {
	Vertices int
	Alpha    float64
}

func pageRank(c *call, a pageRankArguments) { give(c, c.weighted(a.Vertices).PageRank(c.job, a.Alpha)) }

type layoutArguments struct {
	Vertices int
	Seed     uint64
}

func layout(c *call, a layoutArguments) { give(c, c.weighted(a.Vertices).Layout(c.job, a.Seed)) }

type rankArguments struct {
	Vertices int
	MaxRank  int `json:"max_rank"`
}

func edgeRanks(c *call, a rankArguments) { give(c, c.weighted(a.Vertices).EdgeRanks(c.job, a.MaxRank)) }

// weightedGraph is a metrics.Weighted of either type.
type weightedGraph interface {
	Communities(j *job.Job, resolution float64, seed uint64) []int32
	PageRank(j *job.Job, alpha float64) []float64
	Layout(j *job.Job, seed uint64) []float64
	EdgeRanks(j *job.Job, maxRank int) []int32
}

// weighted takes the weights as the third input, which is empty if there are none.
func (c *call) weighted(vertices int) weightedGraph {
	if c.inputs[2].DataType().ID() == arrow.FLOAT64 {
		return metrics.Weighted[float64]{Vertices: vertices, Src: c.int32s(0), Dst: c.int32s(1), Weights: unlessEmpty(c.floats(2))}
	}
	return metrics.Weighted[int32]{Vertices: vertices, Src: c.int32s(0), Dst: c.int32s(1), Weights: unlessEmpty(c.int32s(2))}
}
