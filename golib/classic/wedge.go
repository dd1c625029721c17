package classic

// The wedge algorithm intersects only hyperedges that meet in a node. With no heuristic it is the
// paper's Algorithm 1, and with all three its Algorithm 2. Both keep to the upper triangle.

import (
	"slinego/golib/job"
	"slinego/golib/rows"
)

// Heuristics are the switches of Algorithm 2.
type Heuristics struct {
	Prune        bool // skip hyperedges smaller than s
	Visited      bool // intersect a pair once, however many nodes it shares
	ShortCircuit bool // stop an intersection at s
}

type wedge struct {
	*input
	Heuristics
}

func newWedge(in *input, heuristics Heuristics) wedge {
	in.plan.Steps *= intersectionSteps
	return wedge{in, heuristics}
}

func (w wedge) NewWorker(j *job.Job) rows.Worker {
	worker := &wedgeWorker{wedge: w, collector: newCollector(j, w.edges.Rows())}
	if w.Visited {
		worker.visitedBy = job.Filled[int32](j, w.edges.Rows(), -1)
	}
	return worker
}

type wedgeWorker struct {
	wedge
	visitedBy []int32 // the last row to visit each hyperedge, so nothing is cleared between rows
	collector
}

func (w *wedgeWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	mine, s, enough := w.edges.Row(i), w.plan.S, unlimited
	if w.Prune && len(mine) < s {
		return nil, nil
	}
	if w.ShortCircuit {
		enough = s
	}
	for _, v := range mine {
		for _, j := range w.later(v, i) {
			w.job.Poll()
			w.work.Steps++
			if w.Prune && w.edges.Size(int(j)) < s {
				continue
			}
			if w.Visited {
				if w.visitedBy[j] == int32(i) {
					continue
				}
				w.visitedBy[j] = int32(i)
			}
			w.work.Intersections++
			if count := intersect(mine, w.edges.Row(int(j)), enough); count >= s {
				w.add(j, count)
			}
		}
	}
	return w.finish(s)
}

func (w *wedgeWorker) Close() rows.Work {
	job.Free(w.job, w.visitedBy)
	return w.collector.Close()
}
