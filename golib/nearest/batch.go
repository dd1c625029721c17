package nearest

// Sharing many queries among threads. The number of matches is not known ahead, so each task stores its own, and they are
// then copied into place.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/engine/topk"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/job"
)

// A task is a run of queries. Tasks are many, so that threads end together, and short, so that their lists stay in the cache.
const tasksPerThread, mostQueriesPerTask = 64, 256

type batch struct {
	Criterion
	queries    hypergraph.CSR
	twins      *twins.Links // among the queries. Only the first of each kind is searched for
	areIndexed bool         // the queries are the rows of the index

	found  [][]topk.Match // by task
	counts []int32        // by query that was searched for: its matches in found
	starts []int64        // of each query in the result, and then the end
	pledge []int32        // stands in the budget for the result so far, so that one too large fails early
}

// worker is one thread's memory.
type worker struct {
	*topk.Searcher
	nodes []int32
	found []topk.Match
}

// search returns the steps of each thread.
func (b *batch) search(j *job.Job, index *topk.Index) []int64 {
	if b.K < 1 || b.S < 1 {
		j.Reject("k and s must be at least 1, not %d and %d", b.K, b.S)
	}
	// A hyperedge finds itself too. That match is dropped later, since twins share one search.
	criterion := topk.Criterion{K: min(b.K, hypergraph.MaxCount) + bit.Of(b.areIndexed), S: b.S, Threshold: b.Threshold}
	m, workers, steps := b.queries.Rows(), make([]worker, j.Threads()), make([]int64, j.Threads())
	b.found = make([][]topk.Match, max(min(m, tasksPerThread*j.Threads()), m/mostQueriesPerTask))
	b.counts, b.starts, b.pledge = job.Make[int32](j, m), job.Zeros[int64](j, m+1), job.Reserve[int32](j, 0)
	j.Stage("search")
	j.Expect(int64(len(b.found)))
	j.Each(len(workers), len(b.found), func(thread, task int) {
		if workers[thread].Searcher == nil {
			workers[thread].Searcher = index.NewSearcher(j, criterion)
		}
		b.run(j, &workers[thread], task)
		j.Advance(1)
	})
	for thread, w := range workers {
		if w.Searcher != nil {
			steps[thread] = w.Steps
			w.Free()
			job.Free(j, w.nodes)
			job.Free(j, w.found)
		}
	}
	return steps
}

// firsts appends the queries of a task that have no earlier twin.
func (b *batch) firsts(task int, out []int32) []int32 {
	from, to := job.Share(b.queries.Rows(), task, len(b.found))
	for i := from; i < to; i++ {
		if b.twins.Earlier[i] < 0 {
			out = append(out, int32(i))
		}
	}
	return out
}

func (b *batch) run(j *job.Job, w *worker, task int) {
	var firsts [2 * mostQueriesPerTask]int32
	var ends [len(firsts) + 1]int
	queries := b.firsts(task, firsts[:0])
	// The nodes are copied, since the assembly trusts them. Lying end to end, those of the next query are prefetched too.
	for k, i := range queries {
		row := b.queries.Row(int(i))
		w.nodes = job.Grow(j, w.nodes, ends[k], ends[k]+len(row))
		ends[k+1] = ends[k] + copyBelow(w.nodes[ends[k]:], row, w.Nodes())
	}
	nodes, filled, inResult := slices.Clip(w.nodes[:ends[len(queries)]]), 0, 0
	for k, i := range queries {
		found := w.Search(nodes[ends[k]:ends[k+1]], b.queries.Size(int(i)))
		w.found = job.Grow(j, w.found, filled, filled+len(found))
		filled += copy(w.found[filled:], found)
		// One match is dropped from an indexed query: itself, or else the last, which leaves K.
		kept := max(0, len(found)-bit.Of(b.areIndexed))
		for b.counts[i] = int32(len(found)); i >= 0; i = b.twins.Later[i] {
			b.starts[i+1], inResult = int64(kept), inResult+kept
		}
	}
	job.Bill(j, b.pledge, 3*inResult)
	b.found[task] = job.Make[topk.Match](j, filled)
	copy(b.found[task], w.found)
}

// copyBelow copies the nodes from 0 up to a bound, and returns their number.
func copyBelow(out, nodes []int32, bound int) (filled int) {
	for _, v := range nodes {
		out[filled] = v
		filled += bit.Of(uint32(v) < uint32(bound))
	}
	return filled
}

func (b *batch) collect(j *job.Job) Matches {
	j.Stage("collect")
	job.Free(j, b.pledge)
	defer job.Free(j, b.counts)
	defer job.Free(j, b.starts)
	for i := range b.queries.Rows() {
		b.starts[i+1] += b.starts[i]
	}
	n := int(b.starts[b.queries.Rows()])
	m := Matches{job.Make[int32](j, n), job.Make[int32](j, n), job.Make[int32](j, n)}
	j.Each(j.Parts(int64(n)), len(b.found), func(_, task int) {
		var firsts [2 * mostQueriesPerTask]int32
		rest := b.found[task]
		for _, i := range b.firsts(task, firsts[:0]) {
			found := rest[:b.counts[i]]
			for rest = rest[len(found):]; i >= 0; i = b.twins.Later[i] {
				j.Poll()
				b.place(m, i, found)
			}
		}
		job.Free(j, b.found[task])
	})
	return m
}

// place writes the matches of one query.
func (b *batch) place(m Matches, query int32, found []topk.Match) {
	at, end := b.starts[query], b.starts[query+1]
	for _, match := range found {
		if at < end && !(b.areIndexed && match.Position == query) {
			m.Query[at], m.Match[at], m.Weight[at] = query, match.Position, match.Overlap
			at++
		}
	}
}
