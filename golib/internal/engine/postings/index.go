// Package postings is the inverted index: for each node, the posting list of the rows that hold it. It also has the loops
// that count postings (count.go). The index is built by a counting sort.
//
// A small index is filled directly, by one thread or two. For a large one, each posting would miss the cache twice. So its
// postings are first scattered into buckets of neighbouring nodes, and each bucket is then sorted within one core's cache.
package postings

import (
	"math/bits"
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	// From so many postings on, the index outgrows the second-level cache.
	bucketsFrom = 1 << 18
	// A bucket of this many postings fits that cache.
	bucketPostings = 1 << 14
	// MostBuckets is as many as can be scattered to at once, within that cache.
	MostBuckets = 1 << 8
	// Within its bucket, a node is known by a uint16.
	mostBucketBits = 16
)

var directSwitch, bucketsSwitch = ablation.New("postings: direct index"), ablation.New("postings: bucketed index")
var halvesSwitch = ablation.New("postings: index in halves")

// Index has lists that descend and end with -1. So the rows after row i are at the front, and need no search.
type Index struct {
	Starts []int64 // of each list, and then the end
	Lists  []int32
	listStats
}

type listStats struct {
	Longest int
	Wedges  int64 // pairs of postings in the same list
}

func (s *listStats) add(other listStats) {
	*s = listStats{max(s.Longest, other.Longest), min(s.Wedges+other.Wedges, hypergraph.ManyPairs)}
}

// New takes upper bounds on the degrees of the nodes, or nil. If those are close, they save a pass.
// If they are given, each row must ascend.
func New(j *job.Job, sets *hypergraph.CSR, degrees []int32) *Index {
	sets.Members = slices.Clip(sets.Members) // simd.Gather looks ahead as far as the capacity
	x, n := &Index{Starts: job.Make[int64](j, sets.Columns+1)}, len(sets.Members)
	if isLarge := n >= bucketsFrom || j.Eager() && j.Threads() > 2; isLarge && bucketsSwitch.On() || !isLarge && !directSwitch.On() {
		x.makeLists(j, n)
		x.fillByBuckets(j, sets)
		return x
	}
	sizes, room := x.Starts[:sets.Columns], 0
	for v, degree := range degrees {
		sizes[v], room = int64(degree), room+int(degree)
	}
	if degrees == nil || room > n+n/8 {
		clear(sizes)
		hypergraph.Count(j, sets.Members, sizes)
		room = n
	}
	x.makeLists(j, room)
	x.listStats = layOutLists(sizes, x.Lists, 0)
	if degrees == nil || j.Parts(int64(n/2)) == 1 || !halvesSwitch.On() {
		j.Strides(0, sets.Rows(), func(from, to int) { x.prependBelow(sets, from, to, hypergraph.MaxCount) })
		return x
	}
	// Two threads take half the lists each. Both read every row, so more would gain little.
	middle, _ := slices.BinarySearch(sizes, int64(len(x.Lists)/2))
	halves := [...]func(*hypergraph.CSR, int, int, int32){x.prependBelow, x.prependFrom}
	j.Parallel(2, func(half int) {
		j.Strides(0, sets.Rows(), func(from, to int) { halves[half](sets, from, to, int32(middle)) })
	})
	return x
}

// prependBelow puts each row in [from, to) at the front of the lists of its first nodes, as long as they are below a bound.
func (x *Index) prependBelow(sets *hypergraph.CSR, from, to int, bound int32) {
	starts, lists := x.Starts, x.Lists
	for i := from; i < to; i++ {
		for row := sets.Row(i); len(row) > 0 && row[0] < bound; row = row[1:] {
			at := starts[uint32(row[0])] - 1
			starts[uint32(row[0])], lists[at] = at, int32(i)
		}
	}
}

// prependFrom does the same for its last nodes, as long as they are not below the bound.
func (x *Index) prependFrom(sets *hypergraph.CSR, from, to int, bound int32) {
	starts, lists := x.Starts, x.Lists
	for i := from; i < to; i++ {
		row := sets.Row(i)
		for k := len(row) - 1; k >= 0 && row[k] >= bound; k-- {
			at := starts[uint32(row[k])] - 1
			starts[uint32(row[k])], lists[at] = at, int32(i)
		}
	}
}

func (x *Index) makeLists(j *job.Job, postings int) {
	nodes := len(x.Starts) - 1
	x.Starts[nodes], x.Lists = int64(postings+nodes), job.Make[int32](j, postings+nodes+simd.Slack)
}

func (x *Index) fillByBuckets(j *job.Job, sets *hypergraph.CSR) {
	wanted := min(len(sets.Members)/bucketPostings+j.Threads(), MostBuckets)
	shift := min(bits.Len(uint(sets.Columns/wanted)), mostBucketBits)
	buckets, parts := sets.Columns>>shift+1, j.Parts(int64(len(sets.Members)))
	cuts := sets.Hypergraph().Cuts(parts)
	cursors := hypergraph.CountKeys(j, parts, buckets, func(part int, counts []int64) {
		members := sets.Members[sets.Offsets[cuts[part]]:sets.Offsets[cuts[part+1]]]
		j.Strides(0, len(members), func(from, to int) { countBuckets(members[from:to], shift, counts) })
	})
	defer cursors.Free(j)
	// Each bucket is scattered into the part of x.Lists that its own lists will fill. The gap after it is for their end marks.
	bucketStarts := cursors.Lay(j, 1<<shift)
	nodes := job.Make[uint16](j, len(x.Lists))
	defer job.Free(j, bucketStarts)
	defer job.Free(j, nodes)
	j.Parallel(parts, func(part int) {
		sets.EachIncidence(j, cuts[part], cuts[part+1], func(members, rows []int32) {
			scatterToBuckets(members, rows, shift, cursors.Next[part], nodes, x.Lists)
		})
	})
	stats, spares := make([]listStats, parts), make([][]int32, parts)
	j.Each(parts, buckets, func(thread, b int) {
		from, to := bucketStarts[b], cursors.Next[parts-1][b]
		spares[thread] = job.Grow(j, spares[thread], 0, int(to-from))
		keys, rows, starts := nodes[from:to], spares[thread], x.Starts[b<<shift:min((b+1)<<shift, sets.Columns)]
		copy(rows, x.Lists[from:to])
		clear(starts)
		hypergraph.Count(j, keys, starts)
		stats[thread].add(layOutLists(starts, x.Lists, from))
		j.Strides(0, len(keys), func(from, to int) { prepend(keys[from:to], rows[from:], starts, x.Lists) })
	})
	job.Free(j, spares...)
	for _, s := range stats {
		x.listStats.add(s)
	}
}

//go:noinline
func countBuckets(members []int32, shift int, counts []int64) {
	for _, v := range members {
		counts[uint32(v)>>(shift&31)]++
	}
}

//go:noinline
func scatterToBuckets(members, rows []int32, shift int, next []int64, outNodes []uint16, outRows []int32) {
	rows, outRows = rows[:len(members)], outRows[:len(outNodes)]
	withinBucket := int32(1)<<(shift&31) - 1
	for k, v := range members {
		cursor := &next[uint32(v)>>(shift&31)]
		at := *cursor
		*cursor, outNodes[at], outRows[at] = at+1, uint16(v&withinBucket), rows[k]
	}
}

// layOutLists takes the size of each list in starts, and lays the lists out from lists[at] on.
// They are still empty, so it points each start at the list's end mark.
func layOutLists(starts []int64, lists []int32, at int64) listStats {
	longest, wedges := int64(0), int64(0)
	for v, size := range starts {
		at += size
		starts[v], lists[at] = at, -1
		at, longest, wedges = at+1, max(longest, size), hypergraph.AddPairs(wedges, size)
	}
	return listStats{int(longest), wedges}
}

// prepend puts each row at the front of the list of its node.
//
//go:noinline
func prepend(nodes []uint16, rows []int32, starts []int64, lists []int32) {
	rows = rows[:len(nodes)]
	for k, v := range nodes {
		at := starts[v] - 1
		starts[v], lists[at] = at, rows[k]
	}
}

// WedgesOf bounds the wedges of a row with the given nodes. It leaves out the row's own postings, and the end marks.
func WedgesOf(nodes []int32, starts []int64) (wedges int64) {
	for _, v := range nodes {
		wedges += starts[v+1] - starts[v] - 2
	}
	return wedges
}

// Free releases the index.
func (x *Index) Free(j *job.Job) {
	job.Free(j, x.Starts)
	job.Free(j, x.Lists)
}
