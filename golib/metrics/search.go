package metrics

// A breadth-first search on the incidences themselves, which builds no line graph.
//
// Two things keep hubs cheap. A node's list loses its reached hyperedges each time it is walked.
// And a hyperedge may leave up to s-1 of its longest lists unwalked: every neighbour is still in one of
// the others, and is then searched for those nodes directly.

import (
	"slices"
	"sort"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// lookupCost is how many steps along a list cost as much as searching one hyperedge for a node.
const lookupCost = 8

// Tree is the result of a search: the hyperedges reached, from the source on, by rising depth.
type Tree struct {
	Reached []int32
	Depths  []int32
	Parents []int32 // places in Reached; -1 for the source
}

// waiting is the place in search.copies of a node's unreached hyperedges, once its list has been walked.
type waiting struct {
	start  int
	length int32
	walked bool
}

type search struct {
	job     *job.Job
	h, dual *hypergraph.Hypergraph
	s       int
	counts  []int32 // by hyperedge: zero between steps, or -1 once it is reached
	lists   []waiting
	copies  []int32
	copied  int
	nodes   []int64 // of the current hyperedge: list length above node
	found   []int32
}

// Search explores from source, up to maxDepth steps or until it reaches target. Either may be negative, for no limit.
func Search(j *job.Job, h, dual *hypergraph.Hypergraph, s int, source, target, maxDepth int32) Tree {
	j.Stage("search")
	m := h.NumEdges()
	x := &search{job: j, h: h, dual: dual, s: s, counts: job.Zeros[int32](j, m), lists: job.Zeros[waiting](j, h.NumNodes),
		found: job.Make[int32](j, m)}
	t := Tree{append(job.Make[int32](j, m)[:0], source), append(job.Make[int32](j, m)[:0], 0), append(job.Make[int32](j, m)[:0], -1)}
	x.counts[source] = -1
	j.Expect(int64(m))
	for next := 0; next < len(t.Reached) && t.Depths[next] != maxDepth && (target < 0 || x.counts[target] >= 0); next++ {
		for _, neighbor := range x.step(int(t.Reached[next])) {
			t = Tree{append(t.Reached, neighbor), append(t.Depths, t.Depths[next]+1), append(t.Parents, int32(next))}
		}
		j.Advance(1)
	}
	return t
}

// step marks and returns the unreached neighbours of hyperedge i, ascending.
func (x *search) step(i int) []int32 {
	nodes := x.byListLength(i)
	candidates := x.found[:0]
	for ; len(nodes) >= x.s || len(nodes) > 0 && int(nodes[0]>>32) <= lookupCost*len(candidates); nodes = nodes[1:] {
		x.job.Poll()
		for _, candidate := range x.unreached(int(int32(nodes[0]))) {
			if x.counts[candidate]++; x.counts[candidate] == 1 {
				candidates = append(candidates, candidate)
			}
		}
	}
	neighbors := candidates[:0]
	for _, candidate := range candidates {
		missing := x.s - int(x.counts[candidate])
		for rest := nodes; missing > 0 && missing <= len(rest); rest = rest[1:] {
			x.job.Poll()
			missing -= bit.Of(x.holds(int(candidate), int(int32(rest[0]))))
		}
		if x.counts[candidate] = 0; missing <= 0 {
			x.counts[candidate], neighbors = -1, append(neighbors, candidate)
		}
	}
	hypergraph.Sort(x.job, neighbors)
	return neighbors
}

func (x *search) byListLength(i int) []int64 {
	from, to := x.h.Span(i)
	if to-from < x.s {
		return nil
	}
	x.nodes = job.Grow(x.job, x.nodes, 0, to-from)
	nodes := x.nodes[:to-from]
	for k := range nodes {
		v := x.h.Members.At(from + k)
		length := int64(x.lists[v].length)
		if !x.lists[v].walked {
			length = int64(x.dual.Size(v))
		}
		nodes[k] = length<<32 | int64(v)
	}
	// Beside a long hyperedge's own lists, little is saved by the choice, and sorting cannot be cancelled.
	if x.s > 1 && len(nodes) < 1<<18 {
		slices.Sort(nodes)
	}
	return nodes
}

// unreached drops from the list of node v what is reached or too small, and returns the rest.
func (x *search) unreached(v int) []int32 {
	list := &x.lists[v]
	if !list.walked {
		from, to := x.dual.Span(v)
		x.copies = job.Grow(x.job, x.copies, x.copied, x.copied+to-from)
		*list = waiting{start: x.copied, walked: true}
		for k := from; k < to; k++ {
			i := x.dual.Members.At(k)
			x.copies[x.copied] = int32(i)
			x.copied += bit.Of(x.h.Size(i) >= x.s)
		}
		list.length = int32(x.copied - list.start)
	}
	members, kept := x.copies[list.start:][:list.length], 0
	for _, i := range members {
		members[kept] = i
		kept += bit.Of(x.counts[i] >= 0)
	}
	list.length = int32(kept)
	return members[:kept]
}

func (x *search) holds(i, v int) bool {
	from, to := x.h.Span(i)
	_, found := sort.Find(to-from, func(k int) int { return v - x.h.Members.At(from+k) })
	return found
}
