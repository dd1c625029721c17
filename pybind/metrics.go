package main

import (
	"slinego/golib/hypergraph"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
)

type sampled struct {
	threshold
	metrics.Sampling
}

// betweenness and distances give the hyperedges that have an edge, and then their values.
func betweenness(c *call, a sampled) {
	ids, values := metrics.BetweennessOf(c.job, c.hypergraph(a.shape), a.S, a.Sampling)
	give(c, ids)
	give(c, values)
}

func distances(c *call, a threshold) {
	ids, found := metrics.DistancesOf(c.job, c.hypergraph(a.shape), a.S)
	give(c, ids)
	c.giveDistances(found)
}

func (c *call) giveDistances(found metrics.Distances) {
	give(c, found.Harmonic, found.Closeness)
	give(c, found.Eccentricity)
}

func diameter(c *call, a threshold) {
	c.info["diameter"] = metrics.DiameterOf(c.job, c.hypergraph(a.shape), a.S)
}

type measuring struct {
	Measure  string
	Vertices int
	metrics.Sampling
}

// measure works on a graph that is given by the two ends of each edge. For dependencies, a third input has the sources.
func measure(c *call, a measuring) {
	if a.Measure == "components" {
		give(c, linegraph.Edges{Src: c.int32s(0), Dst: c.int32s(1)}.Components(c.job, a.Vertices))
		return
	}
	switch g := metrics.FromEdges(c.job, a.Vertices, c.int32s(0), c.int32s(1)); a.Measure {
	case "betweenness":
		give(c, g.SampledBetweenness(c.job, a.Sampling))
	case "dependencies":
		give(c, g.BetweennessFrom(c.job, c.int32s(2)))
	case "distances":
		c.giveDistances(g.Distances(c.job))
	case "diameter":
		c.info["diameter"] = g.Diameter(c.job)
	case "triangles":
		give(c, g.Triangles(c.job))
	}
}

type factoring struct {
	Vertices int
	Steps    float64
}

// factor takes a graph as measure does, and gives the Cholesky factor of its Laplacian. It gives nothing if that would
// take more steps than are allowed.
func factor(c *call, a factoring) {
	if f, done := metrics.FactorLaplacian(c.job, a.Vertices, c.int32s(0), c.int32s(1), a.Steps); done {
		give(c, f.Order)
		give(c, f.Starts)
		give(c, f.Values)
	}
}

// solve takes the arrays that factor gave, and then the current at each vertex. It gives the potentials.
func solve(c *call, _ struct{}) {
	give(c, metrics.Laplacian{Order: c.int32s(0), Starts: c.ints(1).Wide, Values: c.floats(2)}.Solve(c.job, c.floats(3)))
}

type searching struct {
	threshold
	Source, Target, Depth int32
	Nodes                 bool // the source and the target are nodes
}

// search gives a path if there is a target, and otherwise a tree.
func search(c *call, a searching) {
	// So many steps take a few milliseconds. A longer search starts again where it can be interrupted.
	const briefSteps = 1 << 21
	if !c.trySearch(a, briefSteps) {
		c.rest = func(c *call) { c.trySearch(a, 0) }
	}
}

// trySearch takes the dual as the third and fourth inputs, and marks to write in as the fifth. It does not
// check the inputs again, which would cost more than most searches. That is safe, because it uses no assembly.
func (c *call) trySearch(a searching, patience int64) (finished bool) {
	h := c.hypergraph(a.shape)
	dual := &hypergraph.Hypergraph{Offsets: c.ints(2), Members: c.ints(3), NumNodes: h.NumEdges()}
	searcher := metrics.Searcher{H: h, Dual: dual, S: a.S, Marks: c.int32s(4), Patience: patience}
	if a.Target >= 0 {
		find := searcher.Path
		if a.Nodes {
			find = searcher.PathBetweenNodes
		}
		path, finished := find(c.job, a.Source, a.Target)
		if finished && len(path) > 0 {
			give(c, path)
		}
		return finished
	}
	tree, finished := searcher.Tree(c.job, a.Source, a.Depth)
	if finished {
		give(c, tree.Reached, tree.Depths)
	}
	return finished
}

func toplexes(c *call, a shape) { give(c, metrics.Toplexes(c.job, c.rechecked(a))) }
