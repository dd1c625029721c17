package main

import (
	"slinego/golib/hypergraph"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
)

// measured builds the line graph, and gives the hyperedge of each of its vertices.
func (c *call) measured() *metrics.Graph {
	line := linegraph.Build(c.job, c.hypergraph(), c.S)
	graph := metrics.NewGraph(c.job, line)
	give(c, line.IDs)
	return graph
}

func betweenness(c *call) { give(c, c.measured().Betweenness(c.job)) }

func distances(c *call) {
	found := c.measured().Distances(c.job)
	give(c, found.Harmonic, found.Closeness)
	give(c, found.Eccentricity)
}

func diameter(c *call) {
	c.info["diameter"] = metrics.NewGraph(c.job, linegraph.Build(c.job, c.hypergraph(), c.S)).Diameter(c.job)
}

// search takes the dual as its third and fourth inputs. It uses no assembly, and a recheck would cost
// more than many searches do.
func search(c *call) {
	h := c.hypergraph()
	dual := &hypergraph.Hypergraph{Offsets: c.ints(2), Members: c.ints(3), NumNodes: h.NumEdges()}
	tree := metrics.Search(c.job, h, dual, c.S, c.Source, c.Target, c.MaxDepth)
	give(c, tree.Reached, tree.Depths, tree.Parents)
}

func toplexes(c *call) { give(c, metrics.Toplexes(c.job, c.rechecked())) }
