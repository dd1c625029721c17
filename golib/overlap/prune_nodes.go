package overlap

// The tables here take a byte or two bits for each node, so that they stay in the cache as long as they can.

import (
	"math/bits"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// spill is what a full counter gives up. It keeps 2, which still shows that its node is shared.
const spill = 254

// tally counts the rows of each node: its counter, and spill more each time that it is among the spills.
type tally struct {
	counts []uint8
	spills []int32
}

func newTally(j *job.Job, members []int32, nodes int) tally {
	t := tally{job.Zeros[uint8](j, nodes+simd.Slack), job.Make[int32](j, len(members)/spill)[:0]}
	j.Strides(0, len(members), func(from, to int) { t.add(members[from:to]) })
	return t
}

//go:noinline
func (t *tally) add(members []int32) {
	counts := t.counts
	for _, v := range members {
		count := counts[uint32(v)] + 1
		if counts[uint32(v)] = count; count == 0 {
			counts[uint32(v)] = 256 - spill
			t.spills = t.spills[:len(t.spills)+1]
			t.spills[len(t.spills)-1] = v
		}
	}
}

// sharedNodes is the nodes in two rows or more, numbered in order.
type sharedNodes struct {
	words   []rankedWord
	degrees []int32
	pairs   int64
}

// rankedWord has a bit for each of 64 nodes, and the number of shared nodes before them.
type rankedWord struct {
	bits   uint64
	before int
}

// lookUp gives the new number of node v, which means nothing unless isShared is 1.
func (w rankedWord) lookUp(v int32) (number, isShared int) {
	upToNode := w.bits << (^v & 63)
	return w.before + bits.OnesCount64(upToNode) - 1, int(upToNode >> 63)
}

// newSharedNodes adds up the tallies, and frees them.
func newSharedNodes(j *job.Job, tallies []tally, nodes int) *sharedNodes {
	x := &sharedNodes{words: job.Make[rankedWord](j, (nodes+63)/64)}
	steps := int64(nodes)
	j.Range(len(x.words), steps, func(from, to int) { x.mark(tallies, from, to) })
	shared := 0
	for w := range x.words {
		x.words[w].before = shared
		shared += bits.OnesCount64(x.words[w].bits)
	}
	x.degrees = job.Make[int32](j, shared)
	j.Range(len(x.words), steps, func(from, to int) {
		for k, t := range tallies {
			x.addCounts(t.counts, from, to, k > 0)
		}
	})
	for _, t := range tallies {
		for _, v := range t.spills {
			number, _ := x.words[v>>6].lookUp(v)
			x.degrees[number] += spill
		}
		job.Free(j, t.counts)
		job.Free(j, t.spills)
	}
	pairs := int64(0)
	for _, degree := range x.degrees {
		pairs = hypergraph.AddPairs(pairs, int64(degree))
	}
	x.pairs = pairs
	return x
}

// mark sets the words in [from, to). A node is shared if one tally has it twice, or two have it.
func (x *sharedNodes) mark(tallies []tally, from, to int) {
	const atOnce = 64
	for ; from < to; from += atOnce {
		var seen, once, twice [atOnce]uint64
		words := x.words[from:min(from+atOnce, to)]
		clear(words)
		for _, t := range tallies {
			simd.AtLeast(t.counts[64*from:], 1, once[:len(words)])
			simd.AtLeast(t.counts[64*from:], 2, twice[:len(words)])
			for w := range words {
				words[w].bits |= twice[w] | once[w]&seen[w]
				seen[w] |= once[w]
			}
		}
	}
}

func (x *sharedNodes) addCounts(counts []uint8, from, to int, keep bool) {
	kept := int32(bit.Of(keep))
	for w, word := range x.words[from:to] {
		counts, degrees := (*[64]uint8)(counts[64*(from+w):]), x.degrees[word.before:][:bits.OnesCount64(word.bits)]
		for k := range degrees {
			degrees[k] = degrees[k]&-kept + int32(counts[bits.TrailingZeros64(word.bits)&63])
			word.bits &= word.bits - 1
		}
	}
}

// renumber drops the other nodes from sets, in place.
func (x *sharedNodes) renumber(j *job.Job, sets *hypergraph.CSR) {
	const atOnce = 1 << 11
	var keptUpTo [atOnce]uint16
	members, ends, filled := sets.Members, sets.Offsets[1:], 0
	for from := 0; from < len(members); from += atOnce {
		j.Poll()
		to := min(from+atOnce, len(members))
		kept := keepShared(x.words, members[from:to], members[filled:], keptUpTo[:])
		for ; len(ends) > 0 && ends[0] <= int64(to); ends = ends[1:] {
			ends[0] = int64(filled + int(keptUpTo[int(ends[0])-from-1]))
		}
		filled += kept
	}
	sets.Members = members[:filled]
}

//go:noinline
func keepShared(words []rankedWord, members, out []int32, keptUpTo []uint16) (kept int) {
	keptUpTo = keptUpTo[:len(members)]
	for k, v := range members {
		number, isShared := words[uint32(v)>>6].lookUp(v)
		out[kept] = int32(number)
		kept += isShared
		keptUpTo[k] = uint16(kept)
	}
	return kept
}
