package main

import (
	"slinego/golib/linegraph"
	"slinego/golib/rows"
)

var partitions = map[string]rows.Partition{"": rows.Dynamic, "blocked": rows.Blocked, "cyclic": rows.Cyclic}

func lineGraph(c *call) {
	graph, report := linegraph.BuildWith(c.job, c.hypergraph(), c.S, kernels[c.Kernel], partitions[c.Partition])
	c.info["kernel"] = report.Kernel.String()
	c.giveGraph(graph, report.Work)
}

func (c *call) giveGraph(graph *linegraph.Graph, work []rows.Work) {
	steps, intersections := make([]int64, len(work)), int64(0)
	for thread, did := range work {
		steps[thread] = did.Steps
		intersections += did.Intersections
	}
	var seconds [][2]any
	for _, timing := range c.job.Timings() {
		seconds = append(seconds, [2]any{timing.Stage, timing.Elapsed.Seconds()})
	}
	c.info["intersections"], c.info["seconds"] = intersections, seconds
	give(c, graph.Src, graph.Dst, graph.Weight, graph.IDs)
	give(c, steps)
}
