package classic

// The counting algorithm makes no intersection: the overlap of i and j is the number of wedges between
// them. Hyperedges smaller than s are pruned.

import (
	"slinego/golib/job"
	"slinego/golib/rows"
)

type counting struct{ *input }

func (c counting) NewWorker(j *job.Job) rows.Worker {
	return &countingWorker{c.input, newCollector(j, c.edges.Rows())}
}

type countingWorker struct {
	*input
	collector
}

func (w *countingWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	s := w.plan.S
	if w.edges.Size(i) < s {
		return nil, nil
	}
	for _, v := range w.edges.Row(i) {
		w.job.Poll()
		later := w.later(v, i)
		w.work.Steps += int64(len(later))
		for _, j := range later {
			if w.edges.Size(int(j)) >= s {
				w.add(j, int(w.overlapOf[j])+1)
			}
		}
	}
	return w.finish(s)
}
