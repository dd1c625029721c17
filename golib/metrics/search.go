package metrics

// A breadth-first search of the s-line graph that builds no line graph. It finds the neighbours of a hyperedge by counting its
// wedges in the posting lists of its nodes, which are the rows of the dual. So a query costs only what it explores.
//
// Two things keep frequent nodes cheap. First, a posting list is copied when it is first read, and each later reading drops
// the hyperedges that have been reached. Second, by the prefix filter, a hyperedge may leave its s-1 longest lists unread.
// Every neighbour is still in one of the other lists, and is then searched for the nodes of the unread ones.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Searching one hyperedge for a node costs as much as reading so many postings.
const lookupCost = 8

// Tree is the result of a search: the hyperedges reached, from the source on, by rising depth.
type Tree struct {
	Reached []int32
	Depths  []int32
	Parents []int32 // indexes into Reached; -1 for the source
}

// Searcher answers queries on the s-line graph of a clean hypergraph, each in time proportional to what it explores.
type Searcher struct {
	H, Dual *hypergraph.Hypergraph
	S       int
	// Marks has a zero for each hyperedge and each node, or two for Path. They are zero again after a query, unless its job fails.
	Marks []int32
	// Patience, unless zero, is about how many postings a query reads before it gives up.
	Patience int64
}

// Search explores from source, as far as maxDepth or until it reaches target. Either may be negative, for no limit.
func Search(j *job.Job, h, dual *hypergraph.Hypergraph, s int, source, target, maxDepth int32) Tree {
	marks := job.Zeros[int32](j, h.NumEdges()+h.NumNodes)
	defer job.Free(j, marks)
	t, _ := Searcher{H: h, Dual: dual, S: s, Marks: marks}.explore(j, source, target, maxDepth)
	return t
}

// Tree explores from source, as far as maxDepth unless that is negative. finished is false if the Patience ran out.
func (q Searcher) Tree(j *job.Job, source, maxDepth int32) (t Tree, finished bool) {
	return q.explore(j, source, -1, maxDepth)
}

func (q Searcher) explore(j *job.Job, source, target, maxDepth int32) (t Tree, finished bool) {
	j.Stage("search")
	j.Expect(int64(q.H.NumEdges()))
	x := q.newSearch(j, q.Marks, source)
	defer x.clearMarks()
	for x.depth != maxDepth && x.next < x.count && (target < 0 || x.counts[target] >= 0) {
		first := x.count
		if !x.step() {
			return t, false
		}
		hypergraph.Sort(j, x.reached[first:x.count])
		j.Advance(1)
	}
	t = Tree{x.reached[:x.count], job.Zeros[int32](j, x.count), x.parents[:x.count]}
	for k := 1; k < x.count; k++ {
		t.Depths[k] = t.Depths[t.Parents[k]] + 1
	}
	return t, true
}

// listCopy is where the unreached hyperedges of a node are in search.copies.
type listCopy struct {
	start        int
	node, length int32
}

// search is the state of one breadth-first search.
type search struct {
	Searcher
	job    *job.Job
	counts []int32 // by hyperedge: negative if reached (in Path, ^k for reached[k]). Otherwise its wedges so far, or zero
	walked []int32 // by node: k+1 if its list is lists[k], or zero if that was never read
	spent  int64   // of the Patience

	reached, parents []int32 // the queue, and the index in it of the parent of each
	count, next      int     // the length of the queue, and the index of the next to expand
	depth            int32
	deeper           int // the first index in the queue that lies beyond depth

	lists          []listCopy
	copies         []int32
	listed, copied int
	nodes          []int64 // of the current hyperedge, each with the length of its list in the high 32 bits
	found          []int32
}

func (q Searcher) newSearch(j *job.Job, marks []int32, sources ...int32) *search {
	m := q.H.NumEdges()
	x := &search{Searcher: q, job: j, counts: marks[:m], walked: marks[m:][:q.H.NumNodes], deeper: len(sources)}
	x.reserve(len(sources) + 64)
	for _, source := range sources {
		x.reach(x.counts, source, -1)
	}
	return x
}

func (x *search) reserve(more int) {
	x.reached, x.parents = job.Grow(x.job, x.reached, x.count, x.count+more), job.Grow(x.job, x.parents, x.count, x.count+more)
}

func (x *search) reach(marks []int32, item, parent int32) {
	marks[item], x.reached[x.count], x.parents[x.count] = ^int32(x.count), item, parent
	x.count++
}

// advance moves on in the queue, and to the next depth if it starts there.
func (x *search) advance() {
	if x.next++; x.next == x.deeper {
		x.depth, x.deeper = x.depth+1, x.count
	}
}

// spend counts some postings as read, and tells whether they are within the Patience.
func (x *search) spend(steps int) bool {
	x.spent += int64(steps)
	return x.Patience == 0 || x.spent <= x.Patience
}

func (x *search) clearMarks() {
	for _, i := range x.reached[:x.count] {
		x.counts[i] = 0
	}
	for _, list := range x.lists[:x.listed] {
		x.walked[list.node] = 0
	}
}

// step expands the next hyperedge of the queue. It returns false if the Patience runs out.
func (x *search) step() bool {
	nodes, steps := x.byListLength(int(x.reached[x.next])), 0
	for _, node := range nodes {
		steps += 1 + int(node>>32)
	}
	if !x.spend(steps) {
		return false
	}
	x.found = job.Grow(x.job, x.found, 0, min(steps, len(x.counts))+1)
	found, counts, candidates := x.found, x.counts, 0
	for ; len(nodes) >= x.S || len(nodes) > 0 && int(nodes[0]>>32) <= lookupCost*candidates; nodes = nodes[1:] {
		x.job.Poll()
		for _, candidate := range x.unreached(int(int32(nodes[0]))) {
			found[candidates] = candidate
			candidates += bit.Of(counts[candidate] == 0)
			counts[candidate]++
		}
	}
	x.reserve(candidates)
	for _, candidate := range found[:candidates] {
		missing := x.S - int(counts[candidate])
		for rest := nodes; missing > 0 && missing <= len(rest); rest = rest[1:] {
			x.job.Poll()
			missing -= bit.Of(x.holds(int(candidate), int(int32(rest[0]))))
		}
		if counts[candidate] = 0; missing <= 0 {
			x.reach(counts, candidate, int32(x.next))
		}
	}
	x.advance()
	return true
}

// byListLength gives the nodes of hyperedge i, as in search.nodes, with the shortest lists first.
func (x *search) byListLength(i int) []int64 {
	from, to := x.H.Span(i)
	if to-from < x.S {
		return nil
	}
	x.nodes = job.Grow(x.job, x.nodes, 0, max(to-from, 64))
	nodes := x.nodes[:to-from]
	for k := range nodes {
		v := x.H.Members.At(from + k)
		length := x.Dual.Size(v)
		if x.walked[v] != 0 {
			length = int(x.lists[x.walked[v]-1].length)
		}
		nodes[k] = int64(length)<<32 | int64(v)
	}
	// A huge hyperedge is not sorted. That would save little beside its other lists, and could not be cancelled.
	if x.S > 1 && len(nodes) < 1<<18 {
		slices.Sort(nodes)
	}
	return nodes
}

// unreached drops the reached hyperedges from the list of node v, and returns the rest.
func (x *search) unreached(v int) []int32 {
	if x.walked[v] == 0 {
		from, to := x.Dual.Span(v)
		x.lists = job.Grow(x.job, x.lists, x.listed, x.listed+64)
		x.copies = job.Grow(x.job, x.copies, x.copied, x.copied+max(to-from, 1024))
		x.Dual.Members.CopyTo(x.copies[x.copied:][:to-from], from)
		x.lists[x.listed] = listCopy{x.copied, int32(v), int32(to - from)}
		x.listed, x.copied, x.walked[v] = x.listed+1, x.copied+to-from, int32(x.listed+1)
	}
	list := &x.lists[x.walked[v]-1]
	members, counts, kept := x.copies[list.start:][:list.length], x.counts, 0
	for _, i := range members {
		members[kept] = i
		kept += bit.Of(counts[i] >= 0)
	}
	list.length = int32(kept)
	return members[:kept]
}

// holds tells whether hyperedge i has node v, by a binary search without branches.
func (x *search) holds(i, v int) bool {
	at, end := x.H.Span(i)
	for length := end - at; length > 1; length -= length / 2 {
		at += length / 2 & -bit.Of(x.H.Members.At(at+length/2) <= v)
	}
	return x.H.Members.At(at) == v
}
