package overlap

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// index lists, for each counted node, the rows that hold it. A list descends and ends with -1,
// so row i finds the rows after it at the front, with no search and no stored position.
type index struct {
	hypergraph.Layout
	sets  hypergraph.CSR
	lists []int32
}

func newIndex(j *job.Job, sets hypergraph.CSR) *index {
	sets.Members = slices.Clip(sets.Members) // Gather looks ahead as far as the capacity
	x := &index{sets: sets}
	plan := planLists(j, &sets, func(from, to int, counts []int64) {
		hypergraph.Count(j, sets.Members[sets.Offsets[from]:sets.Offsets[to]], counts)
	})
	x.Layout, x.lists = plan.Layout, plan.lists
	plan.fill(j, func(from, to int, next []int64) {
		lists := x.lists
		for i := to - 1; i >= from; i-- {
			j.Poll()
			for _, v := range sets.Row(i) {
				lists[next[v]] = int32(i)
				next[v]++
			}
		}
	})
	return x
}

func (x *index) free(j *job.Job) {
	x.sets.Free(j)
	job.Free(j, x.Starts)
	job.Free(j, x.lists)
}

// listPlan is a set of descending lists that have been sized and await their rows.
type listPlan struct {
	hypergraph.Layout
	lists   []int32
	buckets hypergraph.Buckets
	cuts    []int
}

// planLists calls count on runs of rows, to learn how many entries each node's list gets from them.
func planLists(j *job.Job, sets *hypergraph.CSR, count func(from, to int, counts []int64)) *listPlan {
	parts := hypergraph.KeyedParts(j, len(sets.Members), sets.Columns)
	p := &listPlan{cuts: sets.Hypergraph().Cuts(parts)}
	p.buckets = hypergraph.CountKeys(j, parts, sets.Columns, func(part int, counts []int64) {
		from, to := p.run(part)
		count(from, to, counts)
	})
	p.Layout = p.buckets.Lay(j, 1)
	p.lists = job.Make[int32](j, int(p.Starts[sets.Columns])+simd.Slack)
	return p
}

// fill calls place on the same runs. It must take its rows from last to first, and advance next.
func (p *listPlan) fill(j *job.Job, place func(from, to int, next []int64)) {
	parts := len(p.buckets.Next)
	j.Parallel(parts, func(part int) {
		first, last := job.Share(len(p.Starts)-1, part, parts)
		for v := first; v < last; v++ {
			if end := p.Starts[v+1]; end > p.Starts[v] {
				p.lists[end-1] = -1
			}
		}
		from, to := p.run(part)
		place(from, to, p.buckets.Next[part])
	})
	p.buckets.Free(j)
}

// run is the rows of a part. The first part has the last rows.
func (p *listPlan) run(part int) (from, to int) {
	return p.cuts[len(p.cuts)-2-part], p.cuts[len(p.cuts)-1-part]
}
