package overlap

import (
	"slinego/golib/internal/bitsort"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// scratch is the memory that every worker needs, and its last field. Counters, marks and bitmaps are all zero between rows.
type scratch struct {
	job      *job.Job
	rows     int
	found    []int32
	overlaps []int32
	sorter   bitsort.Sorter
	work     rows.Work
	effort   effort
	_        [64]byte // keeps other threads' writes off this cache line
}

// effort is what a worker did besides counting.
type effort struct{ sifted, passed, masked, read int64 }

func newScratch(j *job.Job, rows int) scratch {
	return scratch{job: j, rows: rows, sorter: bitsort.New(j, rows)}
}

func (w *scratch) spent() effort { return w.effort }

// Close implements rows.Worker.
func (w *scratch) Close() rows.Work {
	job.Free(w.job, w.found, w.overlaps)
	w.sorter.Free(w.job)
	return w.work
}

// room makes found long enough for more rows after the first keep.
func (w *scratch) room(keep, more int) []int32 {
	if n := keep + more + simd.Slack; n > len(w.found) {
		w.found = job.Grow(w.job, w.found, keep, n)
	}
	return w.found
}

func (w *scratch) roomForOverlaps(n int) []int32 {
	if n > len(w.overlaps) {
		w.overlaps = job.Grow(w.job, w.overlaps, 0, n)
	}
	return w.overlaps[:n]
}
