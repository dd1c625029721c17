package main

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/nearest"
)

func (a criterion) keeping(k int) nearest.Criterion {
	return nearest.Criterion{K: k, S: a.S, Threshold: a.similar()}
}

type ranking struct {
	criterion
	K int
}

func nearestWithin(c *call, a ranking) {
	c.giveMatches(a, nearest.Within(c.job, c.rechecked(a.shape), a.keeping(a.K)))
}

type matching struct {
	ranking
	Indexed bool
}

// nearestTo takes the queries as its first two inputs, and then a hypergraph or, if Indexed, the buffers of its index.
// If it has to make the index, it gives those buffers in a second message.
func nearestTo(c *call, a matching) {
	queries := c.hypergraph(shape{})
	if a.Indexed {
		var buffers [][]byte
		for k := 2; k < len(c.inputs); k++ {
			buffers = append(buffers, c.bytes(k))
		}
		c.giveMatches(a.ranking, nearest.FromBuffers(buffers).Search(c.job, queries, a.keeping(a.K)))
		return
	}
	index := nearest.NewIndex(c.job, c.recheck(&hypergraph.Hypergraph{Offsets: c.ints(2), Members: c.ints(3), NumNodes: a.NumNodes}))
	c.giveMatches(a.ranking, index.Search(c.job, queries, a.keeping(a.K)))
	c.sendPart()
	give(c, index.Buffers()...)
}

func (c *call) giveMatches(a ranking, m nearest.Matches) {
	c.billSimilarities(a.criterion, m.Weight)
	give(c, m.Query, m.Match, m.Weight)
}

// billSimilarities fails unless the budget has room for the similarity of each weight, which Python asks for later.
func (c *call) billSimilarities(a criterion, weights []int32) {
	job.Bill(c.job, weights, len(weights)*int(a.extraBytes())/4)
}

type thinning struct {
	listing
	Top int
}

// topGraph is lineGraph for the edges that are among the Top nearest of one of their ends.
func topGraph(c *call, a thinning) {
	graph, report := nearest.Graph(c.job, c.rechecked(a.shape), a.keeping(a.Top))
	c.billSimilarities(a.criterion, graph.Weight)
	c.info["kernel"] = "nearest"
	c.giveGraph(a.listing, graph, report)
}
