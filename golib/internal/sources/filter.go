package sources

import (
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/internal/tiles"
	"slinego/golib/job"
	"slinego/golib/rows"
	"slinego/golib/similarity"
)

// Row is the neighbours of a row, and their overlaps.
type Row struct{ Neighbors, Overlaps []int32 }

// Filter copies to out some of the edges of row i, and returns how many.
type Filter func(i int, all, out Row) (kept int)

// Disjoint keeps the pairs of rows whose masks share no bit. Its graph has every row as a vertex.
func Disjoint(source rows.Source, masks []uint8) rows.Source {
	plan := *source.Plan()
	plan.Earlier, plan.Later, plan.AllLinked = nil, nil, true
	f := &filtered{Source: source, plan: plan, filter: func(i int, all, out Row) (kept int) {
		mine := masks[i]
		for k, u := range all.Neighbors {
			out.Neighbors[kept], out.Overlaps[kept] = u, all.Overlaps[k]
			kept += bit.Of(masks[u]&mine == 0)
		}
		return kept
	}}
	f.Carrier = tiles.Carrying(f, tiles.Of(source).Disjoint(masks))
	return f
}

// Similar keeps the pairs of rows that pass a threshold. The source must have no twins.
func Similar(source rows.Source, threshold *similarity.Threshold, sizes []int32) rows.Source {
	plan := *source.Plan()
	plan.AllLinked = false
	return &filtered{Source: source, plan: plan, filter: Passing(threshold, sizes)}
}

// Passing is the filter of Similar. Where it is inlined, its loop loses the inlining of the test.
//
//go:noinline
func Passing(threshold *similarity.Threshold, sizes []int32) Filter {
	return func(i int, all, out Row) (kept int) {
		mine, overlaps := sizes[i], all.Overlaps[:len(all.Neighbors)]
		for k, u := range all.Neighbors {
			out.Neighbors[kept], out.Overlaps[kept] = u, overlaps[k]
			kept += bit.Of(threshold.Passes(overlaps[k], mine, sizes[u]))
		}
		return kept
	}
}

type filtered struct {
	rows.Source
	tiles.Carrier
	plan   rows.Plan
	filter Filter
}

func (f *filtered) Plan() *rows.Plan { return &f.plan }

func (f *filtered) NewWorker(j *job.Job) rows.Worker {
	return f.filter.Behind(j, f.Source.NewWorker(j))
}

// Behind filters the rows of a worker.
func (f Filter) Behind(j *job.Job, worker rows.Worker) rows.Worker {
	return &filterWorker{Worker: worker, job: j, filter: f}
}

type filterWorker struct {
	rows.Worker
	job    *job.Job
	filter Filter
	out    Row
}

func (w *filterWorker) Row(i, end int) (neighbors, overlaps []int32) {
	if neighbors, overlaps = w.Worker.Row(i, end); len(neighbors) == 0 {
		return nil, nil
	}
	if room := len(neighbors) + simd.Slack; room > len(w.out.Neighbors) {
		w.out = Row{job.Grow(w.job, w.out.Neighbors, 0, room), job.Grow(w.job, w.out.Overlaps, 0, room)}
	}
	kept := w.filter(i, Row{neighbors, overlaps}, w.out)
	return w.out.Neighbors[:kept], w.out.Overlaps[:kept]
}

func (w *filterWorker) Close() rows.Work {
	job.Free(w.job, w.out.Neighbors, w.out.Overlaps)
	return w.Worker.Close()
}
