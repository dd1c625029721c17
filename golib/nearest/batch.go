package nearest

// Sharing many queries among threads. The number of matches is not known ahead, so each thread stores those that it
// finds, and they are then copied into place.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/engine/topk"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/job"
)

const (
	// A task is a run of queries. Tasks are many, so that the threads end together, and short, so that their nodes stay in the cache.
	tasksPerThread, mostQueriesPerTask = 64, 256
	// A thread stores its matches in chunks, which grow until they are large enough for huge pages.
	smallestChunk, largestChunk = 1 << 10, 1 << 19
)

type batch struct {
	Criterion
	index      *topk.Index
	queries    hypergraph.CSR
	size       func(i int) int // of a query, with the nodes that the index lacks
	twins      *twins.Links    // among the queries. Only the first of each kind is searched for
	areIndexed bool            // the queries are the rows of the index

	tasks   int
	workers []*worker // by thread; nil for one that did not run
	spans   []span    // by query
	pledge  []int32   // is billed for the result so far, so that one too large fails early
}

// span is where the matches of a query are stored.
type span struct{ thread, chunk, first, count int32 }

// worker is one thread's memory.
type worker struct {
	*topk.Searcher
	thread int32
	nodes  []int32
	chunks [][]topk.Match
	filled int      // in the last chunk
	_      [64]byte // keeps other threads' writes off this cache line
}

// search returns the steps of each thread.
func (b *batch) search(j *job.Job) []int64 {
	if b.K < 1 || b.S < 1 {
		j.Reject("k and s must be at least 1, not %d and %d", b.K, b.S)
	}
	m := b.queries.Rows()
	b.tasks = max(min(m, tasksPerThread*j.Threads()), m/mostQueriesPerTask+1)
	b.workers, b.spans, b.pledge = make([]*worker, j.Threads()), job.Make[span](j, m), job.Reserve[int32](j, 0)
	defer job.Free(j, b.pledge)
	b.refuseOversized(j)
	j.Stage("search")
	j.Expect(int64(b.tasks))
	j.Each(j.Threads(), b.tasks, func(thread, task int) {
		b.run(j, b.worker(j, thread), task)
		j.Advance(1)
	})
	steps := make([]int64, j.Threads())
	for thread, w := range b.workers {
		if w != nil {
			steps[thread] = w.Steps
			w.Free()
			job.Free(j, w.nodes)
		}
	}
	return steps
}

func (b *batch) worker(j *job.Job, thread int) *worker {
	if b.workers[thread] == nil {
		// A hyperedge finds itself too. That match is dropped later, since twins share one search.
		criterion := topk.Criterion{K: min(b.K, hypergraph.MaxCount) + bit.Of(b.areIndexed), S: b.S, Threshold: b.Threshold}
		b.workers[thread] = &worker{Searcher: b.index.NewSearcher(j, criterion), thread: int32(thread)}
	}
	return b.workers[thread]
}

func (b *batch) queriesOf(task int) (from, to int) { return job.Share(b.queries.Rows(), task, b.tasks) }

func (b *batch) run(j *job.Job, w *worker, task int) {
	queries, ends := make([]int32, 0, mostQueriesPerTask), make([]int, 1, mostQueriesPerTask+1)
	// The nodes are copied, since the assembly trusts them. As they lie end to end, the next query's lists are prefetched too.
	for i, to := b.queriesOf(task); i < to; i++ {
		if b.twins.Earlier[i] < 0 {
			row, end := b.queries.Row(i), ends[len(queries)]
			w.nodes = job.Grow(j, w.nodes, end, end+len(row))
			queries, ends = append(queries, int32(i)), append(ends, end+copyBelow(w.nodes[end:], row, b.index.Nodes()))
		}
	}
	nodes, inResult := slices.Clip(w.nodes[:ends[len(queries)]]), 0
	for k, i := range queries {
		stored := w.store(j, w.Search(nodes[ends[k]:ends[k+1]], b.size(int(i))))
		for ; i >= 0; i = b.twins.Later[i] {
			b.spans[i], inResult = stored, inResult+b.kept(stored.count)
		}
	}
	job.Bill(j, b.pledge, int32sPerMatch*inResult)
}

// copyBelow copies the nodes from 0 up to a bound, and returns their number.
//
//go:noinline
func copyBelow(out, nodes []int32, bound int) (filled int) {
	for _, v := range nodes {
		out[filled] = v
		filled += bit.Of(uint32(v) < uint32(bound))
	}
	return filled
}

func (w *worker) store(j *job.Job, found []topk.Match) span {
	if n := len(w.chunks); n == 0 || w.filled+len(found) > len(w.chunks[n-1]) {
		size := min(smallestChunk<<min(3*n, 30), largestChunk)
		w.chunks, w.filled = append(w.chunks, job.Make[topk.Match](j, max(size, len(found)))), 0
	}
	stored := span{w.thread, int32(len(w.chunks) - 1), int32(w.filled), int32(len(found))}
	w.filled += copy(w.chunks[stored.chunk][w.filled:], found)
	return stored
}

// kept is the number of a query's matches in the result. An indexed query searches for K+1. It then drops itself or,
// if it is not among them, the last.
func (b *batch) kept(found int32) int { return max(0, int(found)-bit.Of(b.areIndexed)) }

func (b *batch) collect(j *job.Job) Matches {
	j.Stage("collect")
	starts := make([]int, b.tasks+1) // of each task's matches in the result
	for task := range b.tasks {
		starts[task+1] = starts[task]
		for i, to := b.queriesOf(task); i < to; i++ {
			starts[task+1] += b.kept(b.spans[i].count)
		}
	}
	n := starts[b.tasks]
	m := Matches{job.Make[int32](j, n), job.Make[int32](j, n), job.Make[int32](j, n)}
	j.Expect(int64(b.tasks))
	j.Range(b.tasks, int64(n), func(first, end int) {
		for task, at := first, starts[first]; task < end; task++ {
			for i, to := b.queriesOf(task); i < to; i++ {
				j.Poll()
				at = b.place(m, int32(i), at)
			}
		}
		j.Advance(int64(end - first))
	})
	for _, w := range b.workers {
		if w != nil {
			job.Free(j, w.chunks...)
		}
	}
	job.Free(j, b.spans)
	return m
}

// place writes the matches of one query, and returns their end.
func (b *batch) place(m Matches, query int32, at int) int {
	s, self := b.spans[query], int32(-1)
	if b.areIndexed {
		self = query
	}
	end := at + b.kept(s.count)
	queries, matches, weights, filled := m.Query[at:end], m.Match[at:end], m.Weight[at:end], 0
	for _, found := range b.workers[s.thread].chunks[s.chunk][s.first:][:s.count] {
		if filled < len(queries) {
			queries[filled], matches[filled], weights[filled] = query, found.Position, found.Overlap
			filled += bit.Of(found.Position != self)
		}
	}
	return end
}
