package main

import (
	"slices"

	"slinego/golib/classic"
	"slinego/golib/linegraph"
	"slinego/golib/overlap"
	"slinego/golib/rows"
)

// The names of the options. An empty name gives the zero value, which is the default.
var (
	algorithms = map[string]classic.Algorithm{
		"naive": classic.Naive, "wedge": classic.Wedge, "count": classic.Count, "spgemm": classic.SpGEMM,
	}
	partitions = map[string]rows.Partition{"blocked": rows.Blocked, "cyclic": rows.Cyclic}
	relabels   = map[string]classic.Relabel{"ascending": classic.Ascending, "descending": classic.Descending}
)

func (c *call) prepare(a criterion) *overlap.Engine {
	return overlap.PrepareFor(c.job, overlap.Sorted, c.hypergraph(a.shape), a.S, kernel(), a.similar())
}

// listing is the arguments of a list of edges.
type listing struct {
	criterion
	Unsqueezed bool
}

// tuned is lineGraph with no options, for an input small enough to prepare on the caller's thread. Moving to
// another goroutine costs a tenth of a millisecond, so it does that only if much work is left after preparing.
func tuned(c *call, a listing) {
	engine := c.prepare(a.criterion)
	engine.Plan().ExtraBytes = a.extraBytes()
	finish := func(c *call) {
		graph, report := linegraph.FromEngine(c.job, engine, rows.Dynamic)
		c.giveGraph(a, graph, report)
	}
	if engine.IsBrief() {
		finish(c)
	} else {
		c.rest = finish
	}
}

type variant struct {
	listing
	Algorithm, Partition, Relabel string
	Heuristics                    []string
}

// lineGraph gives the graph for S. A third input may list larger values of s, ascending, and it gives a graph for each.
func lineGraph(c *call, a variant) {
	options := classic.Options{
		Algorithm: algorithms[a.Algorithm], Kernel: kernel(), Partition: partitions[a.Partition], Relabel: relabels[a.Relabel],
		Heuristics: classic.Heuristics{
			Prune:        slices.Contains(a.Heuristics, "prune"),
			Visited:      slices.Contains(a.Heuristics, "visited"),
			ShortCircuit: slices.Contains(a.Heuristics, "short_circuit"),
		},
		ExtraBytes: a.extraBytes(),
	}
	h := c.hypergraph(a.shape)
	if options.Algorithm != classic.Tuned || options.Relabel != classic.Unchanged {
		h = c.rechecked(a.shape)
	}
	graph, report := classic.BuildSimilar(c.job, h, a.S, options, a.similar())
	// All are made before any is given away, so that the budget covers them together.
	graphs := []*linegraph.Graph{graph}
	if len(c.inputs) > 2 {
		c.job.Stage("filter")
		for _, s := range c.ints(2).Wide {
			graphs = append(graphs, graphs[len(graphs)-1].AtLeast(c.job, int(s)))
		}
	}
	for k, graph := range graphs {
		if k > 0 {
			c.sendPart()
		}
		c.giveGraph(a.listing, graph, report)
	}
}

// giveGraph gives the graph's four arrays, each thread's steps, and under a similarity the size of each vertex.
func (c *call) giveGraph(a listing, graph *linegraph.Graph, report linegraph.Report) {
	if a.Unsqueezed {
		graph.Unsqueeze(c.job, c.hypergraph(a.shape).NumEdges())
	}
	sizes := c.vertexSizes(a.criterion, graph) // while the graph still counts against the budget
	steps, intersections := make([]int64, len(report.Work)), int64(0)
	for thread, work := range report.Work {
		steps[thread] = work.Steps
		intersections += work.Intersections
	}
	var seconds [][2]any
	for _, timing := range c.job.Timings() {
		seconds = append(seconds, [2]any{timing.Stage, timing.Elapsed.Seconds()})
	}
	c.info["intersections"], c.info["seconds"] = intersections, seconds
	if report.Kernel != overlap.Auto {
		c.info["kernel"] = report.Kernel.String()
	}
	give(c, graph.Src, graph.Dst, graph.Weight, graph.IDs)
	give(c, steps)
	if sizes != nil {
		give(c, sizes)
	}
}

type grouping struct {
	threshold
	Singletons bool
}

func components(c *call, a grouping) {
	c.giveCSR(linegraph.Components(c.job, c.rechecked(a.shape), a.S, a.Singletons))
}

func profile(c *call, a threshold) {
	p := linegraph.NewProfile(c.job, c.hypergraph(a.shape), a.S)
	give(c, p.Edges, p.Vertices, p.Components, p.Largest)
}
