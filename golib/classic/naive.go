package classic

// The naive algorithm intersects every pair of hyperedges: m(m-1)/2 intersections.

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/rows"
)

type naive struct{ *input }

func newNaive(in *input) naive {
	m := int64(in.edges.Rows())
	in.plan.MaxEdges = m * (m - 1) / 2
	in.plan.Steps = min(in.plan.MaxEdges, hypergraph.ManyPairs/intersectionSteps) * intersectionSteps
	return naive{in}
}

func (n naive) Load(int) int64 { return int64(n.edges.Rows()) }

func (n naive) NewWorker(j *job.Job) rows.Worker {
	return &naiveWorker{n.input, newCollector(j, n.edges.Rows())}
}

type naiveWorker struct {
	*input
	collector
}

func (w *naiveWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	mine, s := w.edges.Row(i), w.plan.S
	for j := i + 1; j < w.edges.Rows(); j++ {
		w.job.Poll()
		w.work.Steps++
		w.work.Intersections++
		if count := intersect(mine, w.edges.Row(j), unlimited); count >= s {
			w.add(int32(j), count)
		}
	}
	return w.finish(s)
}
