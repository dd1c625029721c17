package nearest

import (
	"math/rand/v2"
	"slices"

	"slinego/golib/internal/sample"
	"slinego/golib/job"
)

const (
	// One query in 16 is sampled, and at most 512. Fewer than 64 would give too weak a bound.
	mostSampled, queriesPerSampled, leastSampled = 512, 16, 64
	// Counts stop here, so that their bytes cannot overflow.
	farTooMany = 1 << 56
)

// refuseOversized fails the job if the matches of some random queries show that all of them cannot fit.
func (b *batch) refuseOversized(j *job.Job) {
	m := b.queries.Rows()
	lengths, most := make([]int, min(m/queriesPerSampled, mostSampled)), int64(m)*int64(min(b.K, b.index.NonEmpty()))
	if len(lengths) < leastSampled || most <= sample.TriedAnyway || j.Fits(min(most, farTooMany)*4*int32sPerMatch) {
		return
	}
	j.Stage("estimate")
	j.Each(j.Threads(), len(lengths), func(thread, k int) {
		i := rand.IntN(m)
		w, row := b.worker(j, thread), b.queries.Row(i)
		w.nodes = job.Grow(j, w.nodes, 0, len(row))
		nodes := w.nodes[:copyBelow(w.nodes, row, b.index.Nodes())]
		lengths[k] = b.kept(int32(len(w.Search(slices.Clip(nodes), b.size(i)))))
	})
	_, atLeast := sample.Total(lengths, m)
	// Unlike Require, billing reports the whole need, with the index.
	pledge := job.Reserve[int32](j, 0)
	job.Bill(j, pledge, int32sPerMatch*int(min(atLeast, farTooMany)))
	job.Free(j, pledge)
}
