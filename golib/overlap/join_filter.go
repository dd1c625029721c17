package overlap

// Finding the candidates of the Join kernel. The postings are scattered into buckets by node. One thread then sorts a
// bucket into its posting lists, and tests all the pairs within each list, without leaving its own cache.

import (
	"math/bits"
	"sync/atomic"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// A bucket of this many postings fits the second-level cache, both before and after it is sorted.
const joinBucketPostings = 1 << 12

// candidateList is what the threads of one join share.
type candidateList struct {
	firsts, seconds []int32              // the two rows of each candidate
	wide            []simd.WideSignature // by row; nil if the candidates need not pass those
	s               int
	count, tests    atomic.Int64
	mostTests       int64
}

func (c *candidateList) isOverLimit() bool {
	return c.count.Load() > int64(len(c.firsts)) || c.tests.Load() > c.mostTests
}

// findCandidates takes rows that are sorted by rank. It fails if the tests or the candidates pass the kernel's limits.
func findCandidates(j *job.Job, sets *hypergraph.CSR, minOverlap minOverlaps, isWide bool) (candidates hypergraph.CSR, tests int64, ok bool) {
	n := len(sets.Members)
	wantedBuckets := min(max(n-(minOverlap.s-1)*sets.Rows(), 0)/joinBucketPostings+j.Threads(), postings.MostBuckets)
	shift := bits.Len(uint(max(wantedBuckets-1, sets.Columns>>simd.TagListBits)))
	postings, bucketStarts := scatterPostings(j, sets, minOverlap, shift)
	room := joinCandidatesPerIncidence * n
	c := &candidateList{firsts: job.Make[int32](j, room), seconds: job.Make[int32](j, room), mostTests: joinTestsPerIncidence * int64(n)}
	defer job.Free(j, c.firsts, c.seconds)
	if isWide {
		c.s, c.wide = minOverlap.s, wideSignatures(j, sets)
		defer job.Free(j, c.wide)
	}
	joiners := make([]bucketJoiner, j.Parts(4*int64(n)))
	j.Each(len(joiners), 1<<shift, func(thread, b int) {
		if w := &joiners[thread]; !c.isOverLimit() {
			pairs := w.sort(j, postings[bucketStarts[b]:bucketStarts[b+1]], sets.Columns>>shift+1)
			c.tests.Add(min(pairs, c.mostTests+1))
			w.test(j, c)
		}
	})
	for thread := range joiners {
		joiners[thread].free(j)
	}
	job.Free(j, postings)
	job.Free(j, bucketStarts)
	if c.isOverLimit() {
		return hypergraph.CSR{}, 0, false
	}
	return hypergraph.Group(j, c.firsts[:c.count.Load()], c.seconds[:c.count.Load()], sets.Rows()), c.tests.Load(), true
}

// scatterPostings takes the low shift bits of a rank as its bucket, which spreads the frequent nodes evenly.
func scatterPostings(j *job.Job, sets *hypergraph.CSR, minOverlap minOverlaps, shift int) (postings []simd.Posting, bucketStarts []int64) {
	parts, buckets := j.Parts(int64(len(sets.Members))), int32(1)<<shift
	cuts := sets.Hypergraph().Cuts(parts)
	cursors := hypergraph.CountKeys(j, parts, int(buckets), func(part int, counts []int64) {
		for i := cuts[part]; i < cuts[part+1]; i++ {
			j.Poll()
			for _, v := range prefix(sets.Row(i), minOverlap.of(i)) {
				counts[v&(buckets-1)]++
			}
		}
	})
	defer cursors.Free(j)
	bucketStarts = cursors.Lay(j, 0)
	postings = job.Make[simd.Posting](j, int(bucketStarts[buckets]))
	j.Parallel(parts, func(part int) {
		rowsAtOnce := 1 << 10 // they must have the same minimum overlap
		if minOverlap.byRow != nil {
			rowsAtOnce = 1
		}
		for from := cuts[part]; from < cuts[part+1]; from += rowsAtOnce {
			j.Poll()
			offsets := sets.Offsets[from : min(from+rowsAtOnce, cuts[part+1])+1]
			simd.ScatterPostings(offsets, sets.Members, int32(from), minOverlap.of(from)-1, shift, cursors.Next[part], postings)
		}
	})
	return postings, bucketStarts
}

// bucketJoiner is one thread's memory for a bucket.
type bucketJoiner struct {
	lists    simd.PostingLists
	postings int // in lists
	longest  int // list
	next     []int64
	passed   []uint64
	_        [64]byte // keeps other threads' writes off this cache line
}

// sort is a counting sort of a bucket into so many lists. It returns the number of pairs within those.
func (w *bucketJoiner) sort(j *job.Job, bucket []simd.Posting, lists int) (pairs int64) {
	n := len(bucket) + simd.Slack
	w.lists = simd.PostingLists{Low: job.Grow(j, w.lists.Low, 0, n), High: job.Grow(j, w.lists.High, 0, n), Tags: job.Grow(j, w.lists.Tags, 0, n)}
	w.next = job.Grow(j, w.next, 0, lists)
	next, low, high, tags := w.next[:lists], w.lists.Low[:n], w.lists.High[:n], w.lists.Tags[:n]
	clear(next)
	for k := range bucket {
		next[simd.TagList(bucket[k].Tag)]++
	}
	at, longest := int64(0), int64(0)
	for list, size := range next {
		next[list], at, longest, pairs = at, at+size, max(longest, size), hypergraph.AddPairs(pairs, size)
	}
	j.Poll()
	for _, posting := range bucket {
		cursor := &next[simd.TagList(posting.Tag)]
		at := *cursor
		*cursor, low[at], high[at], tags[at] = at+1, posting.Low, posting.High, posting.Tag
	}
	for k := len(bucket); k < n; k++ {
		tags[k] = simd.EndTag
	}
	w.postings, w.longest = len(bucket), int(longest)
	return pairs
}

// test adds to c the pairs within the sorted lists that pass the bitmap filters.
func (w *bucketJoiner) test(j *job.Job, c *candidateList) {
	const pairsAtOnce, testsBetweenPolls = 1 << 11, 1 << 22
	for done := 0; done < w.postings && !c.isOverLimit(); {
		j.Poll()
		w.passed = job.Grow(j, w.passed, 0, pairsAtOnce+simd.JoinWidth*w.longest+simd.Slack)
		last, filled := min(w.postings, done+1+testsBetweenPolls/w.longest), 0
		done, filled = simd.JoinLists(&w.lists, done, last, w.passed, pairsAtOnce)
		if c.wide != nil {
			filled = simd.FilterPairs(c.wide, w.passed[:filled], c.s)
		}
		if end := int(c.count.Add(int64(filled))); end <= len(c.firsts) {
			firsts, seconds := c.firsts[end-filled:end], c.seconds[end-filled:end]
			for k, pair := range w.passed[:filled] {
				firsts[k], seconds[k] = int32(pair>>32), int32(pair)
			}
		}
	}
}

func (w *bucketJoiner) free(j *job.Job) {
	job.Free(j, w.lists.Low, w.lists.High, w.lists.Tags, w.passed)
	job.Free(j, w.next)
}

func wideSignatures(j *job.Job, sets *hypergraph.CSR) []simd.WideSignature {
	signatures := job.Make[simd.WideSignature](j, sets.Rows())
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			signatures[i].Set(sets.Row(i))
		}
	})
	return signatures
}
