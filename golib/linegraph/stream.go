package linegraph

import (
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	// A wave is the rows computed at once. These bound its memory; a single row may pass the first.
	waveEdgesPerThread = 1 << 21
	waveRows           = 1 << 18
	// waveShare is the part of the budget, in bytes, allowed for each edge of a wave.
	waveShare = 64
)

// Stream is the batch sink. It hands emit the edges whose Src is a hyperedge in [from, to), in order,
// batchSize at a time but for the last. They hold positions of hyperedges, since squeezed ids are not
// known until the end. emit must free or detach each batch.
//
// Memory does not grow with the number of edges.
func Stream(j *job.Job, source rows.Source, from, to, batchSize int, emit func(Edges)) {
	plan := source.Plan()
	first, last := rows.FirstAbove(plan.IDs, int32(from-1)), rows.FirstAbove(plan.IDs, int32(to-1))
	if first >= last {
		return
	}
	j.Stage("stream")
	crew := rows.NewCrew(j, source, rows.Dynamic)
	defer crew.Close()
	crew.Expect(first, last)
	waveEdges := int64(crew.Threads()) * waveEdgesPerThread
	for waveEdges > 1 && !j.Fits(waveEdges*waveShare) {
		waveEdges /= 2
	}
	batchSize = int(min(int64(batchSize), max(plan.MaxEdges, 1)))
	var batch Edges
	for filled := 0; first < last; {
		end := waveEnd(source, first, last, waveEdges)
		staged := newStaging(j, plan, first, end, crew.Threads(), int(plan.IDs[plan.Rows()-1]))
		crew.Span(first, end, staged.add)
		staged.seal(plan.IDs)
		for written := 0; written < staged.edges(); {
			if filled == 0 {
				batch = makeEdges(j, batchSize)
			}
			n := min(batchSize-filled, staged.edges()-written)
			staged.write(written, batch.slice(filled, filled+n))
			if written, filled = written+n, filled+n; filled == batchSize {
				emit(batch)
				filled = 0
			}
		}
		staged.free()
		if first = end; first == last && filled > 0 {
			emit(batch.slice(0, filled))
		}
	}
}

func waveEnd(source rows.Source, first, last int, edges int64) int {
	end, m := first, source.Plan().Rows()
	for ; end < min(last, first+waveRows) && edges > 0; end++ {
		edges -= min(source.Load(end), int64(m-1-end))
	}
	return end
}

// Split cuts the hyperedges into ranges of about equal estimated work: about stepsEach, but at least
// fewest ranges and at most most. Range k is [cuts[k], cuts[k+1]), and shares[k] is its part of the work.
func Split(j *job.Job, source rows.Source, numEdges int, stepsEach int64, fewest, most int) (cuts []int32, shares []float64) {
	plan := source.Plan()
	work := job.Make[int64](j, plan.Rows())
	defer job.Free(j, work)
	j.Range(len(work), plan.Incidences, func(from, to int) {
		for i := from; i < to; i++ {
			work[i] = rows.Estimate(source, i)
		}
	})
	total := 1.0
	for _, steps := range work {
		total += float64(steps)
	}
	ranges := min(max(int(total/float64(stepsEach))+1, fewest), most)
	cuts, shares = []int32{0}, []float64{0}
	done := 0.0
	for i, steps := range work {
		if i > 0 && done*float64(ranges) >= total*float64(len(cuts)) {
			cuts, shares = append(cuts, plan.IDs[i]), append(shares, 0)
		}
		done += float64(steps)
		shares[len(shares)-1] += float64(steps) / total
	}
	return append(cuts, int32(numEdges)), shares
}
