package hypergraph

import (
	"math"
	"sort"

	"slinego/golib/internal/coo"
	"slinego/golib/job"
)

// MaxCount is the most hyperedges, and the most nodes, that a hypergraph can have.
const MaxCount = math.MaxInt32

// Index is an integer type that can be read in place.
type Index interface{ int32 | int64 }

// Ints is a read-only view of an array of either Index type. At most one field is set.
type Ints struct {
	Narrow []int32
	Wide   []int64
}

// Len is the number of elements.
func (a Ints) Len() int { return len(a.Narrow) + len(a.Wide) }

// At is element k.
func (a *Ints) At(k int) int {
	if a.Wide != nil {
		return int(a.Wide[k])
	}
	return int(a.Narrow[k])
}

// CopyTo fills out with the elements from first on. One that is out of range becomes MaxCount, which is no node.
func (a *Ints) CopyTo(out []int32, first int) {
	if a.Wide == nil {
		copy(out, a.Narrow[first:first+len(out)])
		return
	}
	for k, value := range a.Wide[first : first+len(out)] {
		out[k] = int32(min(uint64(value), MaxCount))
	}
}

// Hypergraph is a view of the caller's arrays, which are never written.
// Hyperedge i holds the nodes Members[Offsets[i]:Offsets[i+1]].
//
// Algorithms need a clean hypergraph, whose rows are strictly ascending: use New.
type Hypergraph struct {
	Offsets, Members Ints
	NumNodes         int
}

// NumEdges is the number of hyperedges.
func (h *Hypergraph) NumEdges() int { return h.Offsets.Len() - 1 }

// Span is the range of hyperedge i in Members.
func (h *Hypergraph) Span(i int) (from, to int) { return h.Offsets.At(i), h.Offsets.At(i + 1) }

// Size is the number of nodes in hyperedge i.
func (h *Hypergraph) Size(i int) int { return h.Offsets.At(i+1) - h.Offsets.At(i) }

// CSR converts the arrays whose type differs from CSR's, and shares the others.
func (h *Hypergraph) CSR(j *job.Job) CSR {
	c := CSR{h.Offsets.Wide, h.Members.Narrow, h.NumNodes}
	if h.Offsets.Wide == nil {
		c.Offsets = convert[int64](j, h.Offsets.Narrow)
	}
	if h.Members.Wide != nil {
		c.Members = convert[int32](j, h.Members.Wide)
	}
	return c
}

// Cuts splits the hyperedges into runs of about equal cost: run p is [cuts[p], cuts[p+1]).
func (h *Hypergraph) Cuts(parts int) []int {
	m := h.NumEdges()
	cuts := make([]int, parts+1)
	for p := 1; p < parts; p++ {
		goal, _ := job.Share(m+h.Members.Len(), p, parts)
		cuts[p] = max(cuts[p-1], sort.Search(m, func(i int) bool { return i+h.Offsets.At(i) >= goal }))
	}
	cuts[parts] = m
	return cuts
}

// CSR is a sparse 0/1 matrix with fixed index types: row i is Members[Offsets[i]:Offsets[i+1]].
type CSR struct {
	Offsets []int64
	Members []int32
	Columns int
}

// Rows is the number of rows.
func (c *CSR) Rows() int { return len(c.Offsets) - 1 }

// Row is the columns of row i.
func (c *CSR) Row(i int) []int32 { return c.Members[c.Offsets[i]:c.Offsets[i+1]] }

// Size is the length of row i.
func (c *CSR) Size(i int) int { return int(c.Offsets[i+1] - c.Offsets[i]) }

// Hypergraph views the rows as hyperedges.
func (c CSR) Hypergraph() *Hypergraph {
	return &Hypergraph{Ints{Wide: c.Offsets}, Ints{Narrow: c.Members}, c.Columns}
}

// Free releases the arrays, through the job that made them.
func (c *CSR) Free(j *job.Job) {
	job.Free(j, c.Offsets)
	job.Free(j, c.Members)
	*c = CSR{}
}

// EachRun calls body, in parallel, on runs of rows that together cover them all.
func (c *CSR) EachRun(j *job.Job, body func(from, to int)) {
	j.Range(c.Rows(), int64(c.Rows()+len(c.Members)), body)
}

// EachIncidence calls body, in order, on short runs of the members of the rows in [from, to), with the row
// of each. A loop over those is faster than one for each row, whose end is a mispredicted branch.
func (c *CSR) EachIncidence(j *job.Job, from, to int, body func(members, rows []int32)) {
	members := c.Members[c.Offsets[from]:]
	coo.Rows(j, c.Offsets, from, to, func(rows []int32) {
		body(members[:len(rows)], rows)
		members = members[len(rows):]
	})
}

func convert[To, From Index](j *job.Job, values []From) []To {
	converted := job.Make[To](j, len(values))
	j.Range(len(values), int64(len(values)), func(from, to int) {
		for k := from; k < to; k++ {
			converted[k] = To(values[k])
		}
	})
	return converted
}
