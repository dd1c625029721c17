package linegraph

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"slinego/golib/internal/engine/tiles"
	"slinego/golib/internal/sample"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const mostSampled = 4096

// OversizedError reports a line graph whose edges alone are over the budget.
type OversizedError struct {
	Edges  int64 // an estimate
	Bytes  int64 // of those edges
	Budget int64
}

func (e *OversizedError) Error() string {
	return fmt.Sprintf("the line graph has about %d edges in %d bytes, and %d bytes are allowed", e.Edges, e.Bytes, e.Budget)
}

// Fits tells whether the job has room for so many edges.
func Fits(j *job.Job, edges int64) bool { return fits(j, edges, edgeBytes) }

func fits(j *job.Job, edges, bytesEach int64) bool {
	return edges < math.MaxInt64/bytesEach/2 && j.Fits(edges*bytesEach)
}

// RefuseOversized fails the job, before any memory is spent, if the edges of source cannot fit.
//
// It never refuses on an estimate alone. It refuses if a sample's lower bound is over the budget. If the sample's estimate
// is only near the budget, it counts the edges.
func RefuseOversized(j *job.Job, source rows.Source) {
	most, bytesEach := source.Plan().MaxEdges, edgeBytes+source.Plan().ExtraBytes
	if most <= min(sample.TriedAnyway, j.Ceiling()/bytesEach/2) || fits(j, most, bytesEach) {
		return
	}
	// Sampling rows from tiles is slow. So if their own estimate is far below the budget, it is trusted.
	if index := tiles.Of(source); index != nil && fits(j, int64(8*index.Edges()), bytesEach) {
		return
	}
	j.Stage("estimate")
	estimate, atLeast := sampleEdges(j, source)
	refuseAbove(j, atLeast, estimate, bytesEach)
	if estimate > j.Budget()/bytesEach/2 {
		CountEdges(j, source, func(soFar int64) { refuseAbove(j, soFar, estimate, bytesEach) })
	}
}

func refuseAbove(j *job.Job, atLeast, estimate, bytesEach int64) {
	if fits(j, atLeast, bytesEach) || atLeast <= j.Budget()/bytesEach {
		return
	}
	edges := max(atLeast, estimate)
	j.Fail(&OversizedError{edges, min(edges, math.MaxInt64/bytesEach) * bytesEach, j.Budget()})
}

// CountEdges is the counting sink. It stores nothing, and shows watch the count so far, from any thread.
func CountEdges(j *job.Job, source rows.Source, watch func(soFar int64)) int64 {
	const watchEveryBits = 16
	plan := source.Plan()
	pool := newPool(j, source)
	defer pool.Close()
	var total atomic.Int64
	pool.All(func(_, row int, neighbors, _ []int32) {
		edges := int64(len(neighbors))
		for twin := plan.NextTwin(row, plan.Rows()); twin >= 0; twin = plan.NextTwin(twin, plan.Rows()) {
			edges += int64(len(neighbors) - rows.FirstAbove(neighbors, int32(twin)))
		}
		if soFar := total.Add(edges); soFar>>watchEveryBits != (soFar-edges)>>watchEveryBits {
			watch(soFar)
		}
	})
	watch(total.Load())
	return total.Load()
}

// sampleEdges computes random rows, to estimate the edges and to bound them from below.
func sampleEdges(j *job.Job, source rows.Source) (estimate, atLeast int64) {
	const stepsAllowed = 1 << 30
	plan := source.Plan()
	m := plan.Rows()
	allowed := int(stepsAllowed / (plan.Steps/int64(m) + 1))
	lengths := make([]int, max(1, min(mostSampled, max(m/16, min(m, 256)), max(allowed, 256))))
	parts := min(j.Threads(), len(lengths))
	if tiles.Of(source) != nil {
		parts = 1 // each of its workers makes an index
	}
	j.Parallel(parts, func(part int) {
		worker := source.NewWorker(j)
		defer worker.Close()
		for k := part; k < len(lengths); k += parts {
			j.Poll()
			i := rand.IntN(m)
			neighbors, _ := worker.Row(i, i+1)
			lengths[k] = len(neighbors)
		}
	})
	return sample.Total(lengths, m)
}
