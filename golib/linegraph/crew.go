package linegraph

// A source gives its edges in one of two ways: row by row, or by tiles. The sinks take both through one interface.

import (
	"slinego/golib/internal/tiles"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	// A wave is the rows computed at once. These bound its memory; a single row may pass the first.
	waveBytesPerThread = 8 << 20
	waveRows           = 1 << 18
	// Each wave of tiles reads the whole input, so it may take this much for each incidence too.
	waveBytesPerIncidence = 4
	// A wave takes at most one part in so many of the budget.
	waveShare = 16
	// stagedBytes is the usual size of a staged edge.
	stagedBytes = 4
)

type crew interface {
	Threads() int
	Expect(from, to int)
	// Wave returns the end of a run of rows from first, whose edges take about so many bytes at most.
	Wave(first, last int, bytes int64) (end int)
	// Span hands sink the rows of the last wave.
	Span(from, to int, sink rows.Sink)
	// All hands sink every edge once. A row without twins may come in pieces, with neighbours on both sides, unsorted.
	All(sink rows.Sink)
	Close() []rows.Work
}

func newCrew(j *job.Job, source rows.Source) crew {
	if index := tiles.Of(source); index != nil {
		return tileCrew{tiles.NewCrew(j, index, rows.Dynamic), j, source}
	}
	return rowCrew{rows.NewCrew(j, source, rows.Dynamic)}
}

// waveBytes is what a wave of a stream may take.
func waveBytes(j *job.Job, source rows.Source, threads int) int64 {
	bytes := int64(threads) * waveBytesPerThread
	if tiles.Of(source) != nil {
		bytes = max(bytes, waveBytesPerIncidence*source.Plan().Incidences)
	}
	return affordable(j, bytes)
}

// affordable halves the bytes of a wave until they fit their share of the budget.
func affordable(j *job.Job, bytes int64) int64 {
	for bytes > 1 && !j.Fits(bytes*waveShare) {
		bytes /= 2
	}
	return bytes
}

type rowCrew struct{ *rows.Crew }

func (c rowCrew) Wave(first, last int, bytes int64) (end int) {
	source := c.Source()
	m := source.Plan().Rows()
	for end = first; end < min(last, first+waveRows) && bytes > 0; end++ {
		bytes -= stagedBytes * min(source.Load(end), int64(m-1-end))
	}
	return end
}

type tileCrew struct {
	*tiles.Crew
	job    *job.Job
	source rows.Source
}

func (c tileCrew) All(sink rows.Sink) {
	if c.IsPlain() {
		c.Pairs(sink, nil)
	} else {
		c.sorted(waveBytes(c.job, c.source, c.Threads()), sink)
	}
}

// sorted hands sink whole rows, as a rows.Crew does.
func (c tileCrew) sorted(bytes int64, sink rows.Sink) {
	plan := c.source.Plan()
	c.Expect(0, plan.Rows())
	for first := 0; first < plan.Rows(); {
		end := c.Wave(first, plan.Rows(), bytes)
		c.Span(first, end, func(thread, row int, neighbors, overlaps []int32) {
			if plan.Earlier == nil || plan.Earlier[row] < 0 { // or else a twin in an earlier wave stood for it
				sink(thread, row, neighbors, overlaps)
			}
		})
		first = end
	}
}
