package overlap

// The Count kernel counts wedges. A wedge is two rows and a node that both hold, so the overlap of two rows is the number
// of their wedges. It builds an inverted index (package postings), and each row counts its wedges with later rows (scancount.go).
// This is Gustavson's sparse matrix product, kept to the upper triangle and filtered as it goes. Liu et al. apply it to
// s-line graphs in arXiv 2201.11326.
//
// Its time is proportional to the wedges: the sum of d(d-1)/2 over the degrees of the nodes. So it suits inputs with no
// frequent node, and s = 1, where every wedge belongs to an edge. It can take any input.
//
// A short row, of 32 wedges at most, needs no counters: its wedges are sorted in vector registers.

import (
	"math"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/cost"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	// So many short rows fit the first-level cache.
	shortRowsAtOnce = 64
	// If the mean row has more wedges than this, too few are short to pay for trying them all.
	shortMeanWedges = 2 * simd.ShortWedges
)

var shortRowsSwitch = ablation.New("count: short rows")

type countPlanner struct{ problem }

func (p *countPlanner) estimate(float64) *estimate {
	m, wedges := float64(p.sets.Rows()), float64(p.wedges)
	work := indexingWork(p.incidences(), p.sets.Columns)
	work[cost.Row], work[cost.Wedge], work[cost.FarWedge] = m, wedges, wedges*cost.MissRate(m, cost.NearCache)
	work[cost.LooseCandidate] = p.looseCandidates()
	// Dense rows scan every later counter. Sparse rows do not, but each of their wedges costs more. That surcharge is
	// priced as the counters that could be scanned for it.
	work[cost.ScannedCounter] = min(m*m/2, wedges*float64(denseBytesPerWedge[simd.Active]))
	return &estimate{work: work}
}

// indexingWork is that of building an inverted index, and of finding each posting's list again.
func indexingWork(postings float64, nodes int) cost.Work {
	return cost.Work{cost.Posting: postings, cost.FarPosting: postings * cost.MissRate(4*postings+12*float64(nodes), cost.LastCache)}
}

func (p *countPlanner) build() (index, summary) {
	x := newCountIndex(p.job, wholeRows{p.sets, p.minOverlap}, p.degrees)
	return x, x.summary()
}

type countIndex struct {
	wholeRows
	postings *postings.Index
}

// newCountIndex takes over the rows. degrees is as for postings.New.
func newCountIndex(j *job.Job, rows wholeRows, degrees []int32) *countIndex {
	x := &countIndex{wholeRows: rows}
	x.postings = postings.New(j, &x.sets, degrees)
	return x
}

func (x *countIndex) summary() summary {
	return summary{steps: x.postings.Wedges, mostEdges: x.postings.Wedges / int64(x.minOverlap.s)}
}

func (x *countIndex) load(i int) int64 { return postings.WedgesOf(x.sets.Row(i), x.postings.Starts) }

func (x *countIndex) free(j *job.Job) {
	x.postings.Free(j)
	x.sets.Free(j)
}

type countWorker struct {
	*countIndex
	scanCounter
}

func (x *countIndex) newWorker(j *job.Job) rows.Worker {
	w := countWorker{x, newScanCounter(j, x.postings, x.sets.Rows())}
	if simd.Active >= simd.AVX2 && (x.postings.Wedges <= shortMeanWedges*int64(w.rows) || j.Eager()) && shortRowsSwitch.On() {
		return &shortWorker{countWorker: w, batch: job.Make[simd.ShortRow](j, shortRowsAtOnce)[:0]}
	}
	return &w
}

func (w *countWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	if w.sets.Size(i) <= math.MaxUint8 {
		return countRow(w, i, counters(&w.scanCounter, &w.narrow))
	}
	return countRow(w, i, counters(&w.scanCounter, &w.wide))
}

func countRow[T simd.Counter](w *countWorker, i int, counts []T) (neighbors, overlaps []int32) {
	neighbors, overlaps = scanCount(&w.scanCounter, i, w.sets.Row(i), counts, w.minOverlap.of(i), 0)
	if overlaps == nil {
		if which := w.sorter.Mark(neighbors, i); which != nil {
			neighbors, overlaps = extractCounts(&w.scanCounter, which, counts, 0, len(neighbors))
		} else {
			neighbors = w.sorter.Sort(neighbors, i)
			overlaps = countsOf(&w.scanCounter, counts, neighbors)
		}
	}
	resetCounters(&w.scanCounter, i, counts)
	return neighbors, overlaps
}

// shortWorker computes the short rows a batch at a time, and leaves the others to its countWorker.
type shortWorker struct {
	batch []simd.ShortRow // the rows from first on
	first int
	countWorker
}

func (w *shortWorker) Row(i, end int) (neighbors, overlaps []int32) {
	if uint(i-w.first) >= uint(len(w.batch)) {
		x := w.countIndex
		w.batch, w.first = w.batch[:min(cap(w.batch), end-i)], i
		wedges := simd.ShortRows(x.postings.Lists, x.postings.Starts, x.sets.Offsets[i:], x.sets.Members, int32(i), int32(x.minOverlap.s), w.batch)
		w.work.Steps += int64(wedges)
	}
	if row := &w.batch[i-w.first]; row.Size >= 0 {
		return row.Neighbors[:row.Size], row.Overlaps[:row.Size]
	}
	return w.countWorker.Row(i, end)
}

func (w *shortWorker) Close() rows.Work {
	job.Free(w.job, w.batch)
	return w.scanCounter.Close()
}
