package overlap

import (
	"math"

	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// worker is one thread's scratch memory. Counters, marks and bitmaps are all zero between rows.
type worker struct {
	*Engine
	job        *job.Job
	rows       int
	narrow     []uint8  // counters for rows too small to wrap them
	wide       []uint32 // counters for the others
	marks      []uint8  // the masked nodes of the current row
	steps      []int32  // the row's lists, end to end
	denseShare int
	slots      []uint16        // of the screen
	screenFrom int             // bytes of counters
	short      []simd.ShortRow // the rows from firstShort on
	firstShort int
	planes     []simd.Planes
	sum        simd.Sum
	found      []int32
	overlaps   []int32
	sorter     sorter
	work       rows.Work
	effort     effort
	_          [64]byte // keeps other threads' writes off this cache line
}

// NewWorker implements rows.Source.
func (e *Engine) NewWorker(j *job.Job) rows.Worker { return e.newWorker(j) }

func (e *Engine) newWorker(j *job.Job) *worker {
	w := &worker{Engine: e, job: j, rows: e.sets.Rows(), sorter: newSorter(j, e.sets.Rows())}
	switch {
	case e.kernel == Columns:
		w.steps = job.Make[int32](j, e.plan.MaxOverlap+columnsAtOnce)
		w.planes = job.Make[simd.Planes](j, e.sliced.blocks)
		w.sum = simd.Sum{Stride: e.sliced.nodes + 1, Threshold: simd.NewThreshold(e.plan.S)}
	case e.counted != nil:
		const widestCounter = 4
		w.denseShare = denseShare[simd.Active]
		w.steps = job.Make[int32](j, max(w.rows*widestCounter/w.denseShare+1, stepsAtOnce)+e.counted.fullest+simd.Slack)
		if w.screenFrom = nearBytes; j.Eager() {
			w.screenFrom = w.rows / 2
		}
		if w.rows*widestCounter >= w.screenFrom {
			w.slots = job.Make[uint16](j, mostScreened+1)
		}
		if e.kernel == Count && simd.Active == simd.AVX512 && (e.plan.Steps <= shortMeanSteps*int64(w.rows) || j.Eager()) {
			w.short = job.Make[simd.ShortRow](j, shortRowsAtOnce)[:0]
		}
	case e.masks == nil:
		w.marks = job.Zeros[uint8](j, e.sets.Columns)
	}
	return w
}

// Row implements rows.Worker.
func (w *worker) Row(i, end int) (neighbors, overlaps []int32) {
	if w.short != nil {
		if row := w.shortRow(i, end); row.Size >= 0 {
			return row.Neighbors[:row.Size], row.Overlaps[:row.Size]
		}
	}
	switch {
	case w.kernel == Columns:
		return w.columnsRow(i)
	case w.kernel == Signature:
		return w.signatureRow(i)
	case w.kernel == Join:
		return w.joinRow(i)
	case w.sets.Size(i) <= math.MaxUint8:
		if w.narrow == nil {
			w.narrow = job.Zeros[uint8](w.job, w.rows+simd.Slack)
		}
		return countRow(w, i, w.narrow)
	default:
		if w.wide == nil {
			w.wide = job.Zeros[uint32](w.job, w.rows+simd.Slack)
		}
		return countRow(w, i, w.wide)
	}
}

// Close implements rows.Worker.
func (w *worker) Close() rows.Work {
	job.Free(w.job, w.narrow, w.marks)
	job.Free(w.job, w.wide)
	job.Free(w.job, w.short)
	job.Free(w.job, w.planes)
	job.Free(w.job, w.slots)
	job.Free(w.job, w.steps, w.found, w.overlaps)
	w.sorter.free(w.job)
	return w.work
}

// room makes found long enough for more rows after the first keep.
func (w *worker) room(keep, more int) []int32 {
	if n := keep + more + simd.Slack; n > len(w.found) {
		w.found = job.Grow(w.job, w.found, keep, n)
	}
	return w.found
}

func (w *worker) roomForOverlaps(n int) []int32 {
	if n > len(w.overlaps) {
		w.overlaps = job.Grow(w.job, w.overlaps, 0, n)
	}
	return w.overlaps[:n]
}
