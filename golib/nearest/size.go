package nearest

import (
	"math/rand/v2"
	"slices"

	"slinego/golib/internal/sample"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

const (
	// A sample is at most so many queries, and that share of them. A smaller one than the least would bound nothing.
	mostSampled, queriesPerSampled, leastSampled = 512, 16, 64
	// Up to so many matches, asking the system for its free memory would be a noticeable cost.
	triedAnyway = 1 << 23
)

// refuseOversized fails the job if the matches of some random queries show that all of them cannot fit.
func (b *batch) refuseOversized(j *job.Job) {
	m := b.queries.Rows()
	lengths, most := make([]int, min(m/queriesPerSampled, mostSampled)), int64(m)*int64(min(b.K, b.index.Hyperedges()))
	if len(lengths) < leastSampled || most <= triedAnyway || linegraph.Fits(j, most) {
		return
	}
	j.Stage("estimate")
	j.Each(j.Threads(), len(lengths), func(thread, k int) {
		w, row := b.worker(j, thread), b.queries.Row(rand.IntN(m))
		w.nodes = job.Grow(j, w.nodes, 0, len(row))
		nodes := w.nodes[:copyBelow(w.nodes, row, b.index.Nodes())]
		lengths[k] = b.kept(int32(len(w.Search(slices.Clip(nodes), len(row)))))
	})
	_, atLeast := sample.Total(lengths, m)
	pledge := job.Reserve[int32](j, 0)
	job.Bill(j, pledge, columns*int(min(atLeast, 1<<56)))
	job.Free(j, pledge)
}
