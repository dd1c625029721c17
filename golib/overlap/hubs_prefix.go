package overlap

// Finding the pairs of rows that share enough hubs, with the prefix filter that join.go explains.
// No two hubs collide in a signature, so here the filter is exact and its pairs need no intersection.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// hubPosting lists a row under one of its hubs.
type hubPosting struct {
	earlier   simd.Signature // the row's hubs that are more frequent than that one
	row       int32
	minCommon int32 // the row's minimum overlap, less one for the hub itself
}

const hubPostingBytes = 24

// prefixIndex has a posting list for each hub. As in a postings.Index, its rows descend and end with -1.
type prefixIndex struct {
	hubs       *hypergraph.CSR
	minOverlap minOverlaps
	starts     []int64
	lists      []hubPosting
	wedges     int64 // pairs of postings in the same list
}

func newPrefixIndex(j *job.Job, hubs *hypergraph.CSR, minOverlap minOverlaps) *prefixIndex {
	x := &prefixIndex{hubs: hubs, minOverlap: minOverlap}
	parts := hypergraph.KeyedParts(j, len(hubs.Members), hubs.Columns)
	// The lists descend, so the first part takes the last rows.
	cuts := hubs.Hypergraph().Cuts(parts)
	slices.Reverse(cuts)
	cursors := hypergraph.CountKeys(j, parts, hubs.Columns, func(part int, counts []int64) {
		for i := cuts[part+1]; i < cuts[part]; i++ {
			j.Poll()
			for _, hub := range prefix(hubs.Row(i), minOverlap.of(i)) {
				counts[hub]++
			}
		}
	})
	defer cursors.Free(j)
	x.starts = cursors.Lay(j, 1)
	x.lists = job.Make[hubPosting](j, int(x.starts[hubs.Columns]))
	for hub := range hubs.Columns {
		end := x.starts[hub+1] - 1
		x.lists[end].row, x.wedges = -1, hypergraph.AddPairs(x.wedges, end-x.starts[hub])
	}
	j.Parallel(parts, func(part int) {
		next := cursors.Next[part]
		for i := cuts[part] - 1; i >= cuts[part+1]; i-- {
			j.Poll()
			x.eachPosting(i, func(hub int32, posting hubPosting) {
				x.lists[next[hub]] = posting
				next[hub]++
			})
		}
	})
	return x
}

// eachPosting visits the postings of row i: one for each hub in its prefix.
func (x *prefixIndex) eachPosting(i int, visit func(hub int32, posting hubPosting)) {
	row, least := x.hubs.Row(i), x.minOverlap.of(i)
	if len(row) < least {
		return
	}
	posting := hubPosting{simd.SignatureOf(row[:least-1]), int32(i), int32(least - 1)}
	for _, hub := range prefix(row, least) {
		visit(hub, posting)
		posting.earlier = posting.earlier.With(hub)
	}
}

// find puts in w.neighbors the later rows that share enough hubs with row i, in no order and with repeats.
// It returns their number, and how many postings it tested.
func (x *prefixIndex) find(w *scratch, i int) (found, tests int) {
	x.eachPosting(i, func(hub int32, mine hubPosting) {
		if found > 2*w.rows { // drop the repeats before they outgrow the scratch memory
			w.job.Poll()
			found = len(w.sorter.Sort(w.neighbors[:found], i))
		}
		list := x.lists[x.starts[hub]:x.starts[hub+1]]
		passed, tested := testPostings(list, mine, w.roomForNeighbors(found, len(list)))
		found, tests = found+passed, tests+tested
	})
	w.work.Steps += int64(tests)
	return found, tests
}

// testPostings writes to out the later rows of a list whose earlier hubs share enough with mine.
//
//go:noinline
func testPostings(list []hubPosting, mine hubPosting, out []int32) (passed, tested int) {
	for ; list[tested].row > mine.row; tested++ {
		other := &list[tested]
		if common := int32(mine.earlier.Common(other.earlier)); common >= mine.minCommon && common >= other.minCommon {
			out[passed] = other.row
			passed++
		}
	}
	return passed, tested
}

func (x *prefixIndex) load(i int) int64 {
	return postings.WedgesOf(prefix(x.hubs.Row(i), x.minOverlap.of(i)), x.starts)
}

func (x *prefixIndex) postings() int { return len(x.lists) - x.hubs.Columns }

func (x *prefixIndex) free(j *job.Job) {
	job.Free(j, x.starts)
	job.Free(j, x.lists)
}
