package metrics

// A shortest path, by bidirectional breadth-first search on the incidences (see search.go). The two sides take turns of one
// whole depth, and the side with the smaller frontier goes next. As long as they have not met, the ends are farther apart than the sum
// of the two depths. So the first meeting gives a shortest path.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Path lists the hyperedges of a shortest path, with both ends, or none if there is no path. Equal queries give equal paths.
// finished is false if the Patience ran out.
func (q Searcher) Path(j *job.Job, source, target int32) (path []int32, finished bool) {
	if source == target || q.adjacent(int(source), int(target)) {
		return slices.Compact([]int32{source, target}), true
	}
	return q.meet(j, []int32{source}, []int32{target})
}

// PathBetweenNodes is Path from any hyperedge that holds one node to any that holds another. One that holds both is a path by itself.
func (q Searcher) PathBetweenNodes(j *job.Job, source, target int32) (path []int32, finished bool) {
	if q.Patience != 0 && int64(q.Dual.Size(int(source))+q.Dual.Size(int(target))) > q.Patience {
		return nil, false
	}
	holders := func(node int32) []int32 {
		hyperedges := job.Make[int32](j, q.Dual.Size(int(node)))
		q.Dual.Members.CopyTo(hyperedges, q.Dual.Offsets.At(int(node)))
		return hyperedges
	}
	sources, targets := holders(source), holders(target)
	defer job.Free(j, sources, targets)
	return q.meet(j, sources, targets)
}

func (q Searcher) meet(j *job.Job, sources, targets []int32) (path []int32, finished bool) {
	j.Stage("search")
	half := q.H.NumEdges() + q.H.NumNodes
	a, b := q.newSearch(j, q.Marks[:half], sources...), q.newSearch(j, q.Marks[half:], targets...)
	if k := slices.IndexFunc(targets, func(i int32) bool { return a.counts[i] < 0 }); k >= 0 {
		a.clearMarks()
		b.clearMarks()
		return []int32{targets[k]}, true
	}
	if q.S == 1 {
		return meetByNodes(a, b)
	}
	defer a.clearMarks()
	defer b.clearMarks()
	for a.next < a.count && b.next < b.count {
		x, other := a, b
		if b.count-b.next < a.count-a.next {
			x, other = b, a
		}
		for depth := x.depth; x.depth == depth; {
			first := x.count
			if !x.step() {
				return nil, false
			}
			for _, i := range x.reached[first:x.count] {
				if other.counts[i] < 0 {
					return joinHalves(a, b, a.counts[i], b.counts[i]), true
				}
			}
		}
	}
	return nil, true
}

// adjacent tells whether two hyperedges surely share S nodes. It is only a short cut, so it gives up on long ones.
func (q Searcher) adjacent(a, b int) bool {
	const longest = 1 << 16
	at, end := q.H.Span(a)
	other, otherEnd := q.H.Span(b)
	shared := 0
	for steps := 0; at < end && other < otherEnd && shared < q.S && steps < longest; steps++ {
		x, y := q.H.Members.At(at), q.H.Members.At(other)
		shared, at, other = shared+bit.Of(x == y), at+bit.Of(x <= y), other+bit.Of(y <= x)
	}
	return shared == q.S
}

// joinHalves makes a path from two searches that have met. inA and inB are their marks for the hyperedge or node where they did.
func joinHalves(a, b *search, inA, inB int32) (path []int32) {
	for position := ^inA; position >= 0; position = a.parents[position] {
		path = append(path, a.reached[position])
	}
	slices.Reverse(path)
	for position := b.parents[^inB]; position >= 0; position = b.parents[position] {
		path = append(path, b.reached[position])
	}
	return path
}

// meetByNodes is Path for s = 1. It searches the bipartite graph, with hyperedges at even depths and nodes at odd ones.
// So two sides that meet in a frequent node never read its list.
func meetByNodes(a, b *search) (path []int32, finished bool) {
	defer a.clearBothMarks()
	defer b.clearBothMarks()
	for a.next < a.count && b.next < b.count {
		x, other := a, b
		if a.count-a.next > b.count-b.next {
			x, other = b, a
		}
		if work := x.levelWork(hypergraph.MaxCount); other.levelWork(work) < work {
			x, other = other, x
		}
		lists, mine, theirs := x.lister(), x.marksAt(x.depth+1), other.marksAt(x.depth+1)
		for depth := x.depth; x.depth == depth; x.advance() {
			from, to := lists.Span(int(x.reached[x.next]))
			if x.job.Poll(); !x.spend(1 + to - from) {
				return nil, false
			}
			x.reserve(to - from)
			for k := from; k < to; k++ {
				item := int32(lists.Members.At(k))
				if mine[item] != 0 {
					continue
				}
				if x.reach(mine, item, int32(x.next)); theirs[item] != 0 {
					both := joinHalves(a, b, a.marksAt(depth + 1)[item], b.marksAt(depth + 1)[item])
					for k := 0; k < len(both); k += 2 {
						path = append(path, both[k])
					}
					return path, true
				}
			}
		}
	}
	return nil, true
}

// lister has the lists of what lies at the current depth: H for hyperedges, and Dual for nodes.
func (x *search) lister() *hypergraph.Hypergraph {
	return [...]*hypergraph.Hypergraph{x.H, x.Dual}[x.depth&1]
}

// marksAt is the marks of what lies at a depth. Here walked marks nodes in the same way as counts marks hyperedges.
func (x *search) marksAt(depth int32) []int32 { return [...][]int32{x.counts, x.walked}[depth&1] }

// levelWork is the total length of the lists at the current depth. It stops counting once it has reached most.
func (x *search) levelWork(most int) (work int) {
	lists := x.lister()
	for k := x.next; k < x.count && work < most; k++ {
		work += lists.Size(int(x.reached[k]))
	}
	return work
}

// clearBothMarks clears each reached number both as a hyperedge and as a node, since reached does not say which it is.
func (x *search) clearBothMarks() {
	for _, item := range x.reached[:x.count] {
		x.counts[min(int(item), len(x.counts)-1)] = 0
		if int(item) < len(x.walked) {
			x.walked[item] = 0
		}
	}
}
