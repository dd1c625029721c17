// Package nearest finds, for each query, the hyperedges that are most like it. It is exact, and its memory follows
// the input and the result.
package nearest

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/engine/topk"
	"slinego/golib/job"
	"slinego/golib/similarity"
)

// Criterion says which matches a query keeps: the K best of those that share S nodes with it and pass the Threshold.
// Best is by the threshold's measure, or by overlap if that is nil. Ties go to the earlier position.
type Criterion struct {
	K, S      int
	Threshold *similarity.Threshold
}

// Matches are three columns of equal length, sorted by query and then from the best. Weight is the overlap.
type Matches struct {
	Query, Match, Weight []int32
}

// int32sPerMatch is the size of one row of Matches.
const int32sPerMatch = 3

// Within takes each hyperedge of a clean hypergraph as a query, which is never its own match.
func Within(j *job.Job, h *hypergraph.Hypergraph, c Criterion) Matches {
	matches, _ := within(j, h, c)
	return matches
}

// within also returns the steps of each thread.
func within(j *job.Job, h *hypergraph.Hypergraph, c Criterion) (Matches, []int64) {
	j.Stage("index")
	sets := h.DenseNodes(j).CSR(j)
	b := batch{Criterion: c, queries: sets, size: sets.Size, twins: topk.FindTwins(j, &sets, sets.Size), areIndexed: true}
	defer b.twins.Free(j)
	b.index = topk.NewIndex(j, &sets, b.twins)
	steps := b.search(j)
	job.Free(j, b.index.Buffers()...)
	return b.collect(j), steps
}

// Index is a hypergraph prepared for queries. It is read-only, so several jobs may search it at once.
type Index struct{ index *topk.Index }

// NewIndex copies what it needs of a clean hypergraph. Its memory belongs to the job.
func NewIndex(j *job.Job, h *hypergraph.Hypergraph) Index {
	j.Stage("index")
	sets := h.CSR(j)
	twins := topk.FindTwins(j, &sets, sets.Size)
	defer twins.Free(j)
	return Index{topk.NewIndex(j, &sets, twins)}
}

// Buffers lists the memory of the index. To keep it longer than the job, Detach each one.
// Their number and content may change with any release, so they are not for storing.
func (x Index) Buffers() [][]byte { return x.index.Buffers() }

// FromBuffers views what Buffers gave, which must be unchanged, as an Index again.
func FromBuffers(buffers [][]byte) Index { return Index{topk.FromBuffers(buffers)} }

// Search takes queries whose nodes are numbered as in the index, in any order and without repeats.
// Any other number, such as -1, is a node that counts only in the size of the query.
func (x Index) Search(j *job.Job, queries *hypergraph.Hypergraph, c Criterion) Matches {
	b := batch{Criterion: c, index: x.index, queries: knownNodes(j, queries, x.index.Nodes()), size: queries.Size}
	defer b.queries.Free(j)
	b.twins = topk.FindTwins(j, &b.queries, b.size)
	defer b.twins.Free(j)
	b.search(j)
	return b.collect(j)
}

// knownNodes copies the nodes from 0 up to a bound. It sorts each row, so that twins are equal.
func knownNodes(j *job.Job, h *hypergraph.Hypergraph, bound int) hypergraph.CSR {
	known := hypergraph.CSR{Offsets: job.Zeros[int64](j, h.NumEdges()+1), Members: job.Make[int32](j, h.Members.Len()), Columns: bound}
	for i := range h.NumEdges() {
		j.Poll()
		from, to := h.Span(i)
		row := known.Members[known.Offsets[i]:][:to-from]
		h.Members.CopyTo(row, from)
		known.Offsets[i+1] = known.Offsets[i] + int64(copyBelow(row, row, bound))
	}
	known.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			hypergraph.Sort(j, known.Row(i))
		}
	})
	return known
}
