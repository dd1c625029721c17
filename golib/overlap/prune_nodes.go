package overlap

// The tables here take a byte or two bits for each node, so that they stay in the cache as long as they can.

import (
	"math/bits"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// tally counts the rows of each node: its counter, and simd.Spill more each time that it is among the spills.
type tally struct {
	counts []uint8
	spills []int32
}

func newTally(j *job.Job, members []int32, nodes int) tally {
	counts, spills, spilled := job.Zeros[uint8](j, nodes+simd.Slack), job.Make[int32](j, len(members)/simd.Spill+1), 0
	j.Strides(0, len(members), func(from, to int) { spilled += simd.Census(counts, members[from:to], spills[spilled:]) })
	return tally{counts, spills[:spilled]}
}

// sharedNodes is the nodes in two rows or more, numbered in order.
type sharedNodes struct {
	words   []simd.RankedWord
	degrees []int32
	pairs   int64
}

// newSharedNodes adds up the tallies, and frees them.
func newSharedNodes(j *job.Job, tallies []tally, nodes int) *sharedNodes {
	groups := (nodes + 63) / 64
	x := &sharedNodes{words: job.Make[simd.RankedWord](j, 2*groups)}
	j.Range(groups, int64(nodes), func(from, to int) { x.mark(tallies, from, to) })
	shared := 0
	for w := range x.words {
		x.words[w].Before = int32(shared)
		shared += bits.OnesCount32(x.words[w].Bits)
	}
	x.degrees = job.Zeros[int32](j, shared)
	j.Range(groups, int64(nodes), func(from, to int) {
		for _, t := range tallies {
			x.addCounts(t.counts, from, to)
		}
	})
	for _, t := range tallies {
		for _, v := range t.spills {
			number, _ := simd.Rank(x.words, v)
			x.degrees[number] += simd.Spill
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

// mark sets the bits of the groups of 64 nodes in [from, to). A node is shared if one tally has it twice, or two have it.
func (x *sharedNodes) mark(tallies []tally, from, to int) {
	const atOnce = 64
	for ; from < to; from += atOnce {
		var seen, shared, once, twice [atOnce]uint64
		n := min(atOnce, to-from)
		for _, t := range tallies {
			simd.AtLeast(t.counts[64*from:], 1, once[:n])
			simd.AtLeast(t.counts[64*from:], 2, twice[:n])
			for g := range n {
				shared[g] |= twice[g] | once[g]&seen[g]
				seen[g] |= once[g]
			}
		}
		for g, group := range shared[:n] {
			x.words[2*(from+g)].Bits, x.words[2*(from+g)+1].Bits = uint32(group), uint32(group>>32)
		}
	}
}

func (x *sharedNodes) addCounts(counts []uint8, from, to int) {
	for g := from; g < to; g++ {
		group := uint64(x.words[2*g].Bits) | uint64(x.words[2*g+1].Bits)<<32
		counts, degrees := (*[64]uint8)(counts[64*g:]), x.degrees[x.words[2*g].Before:][:bits.OnesCount64(group)]
		for k := range degrees {
			degrees[k] += int32(counts[bits.TrailingZeros64(group)&63])
			group &= group - 1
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
		kept, row := simd.Keep(x.words, members[from:to], members[filled:], keptUpTo[:]), 0
		for ; row < len(ends) && ends[row] <= int64(to); row++ {
			ends[row] = int64(filled + int(keptUpTo[int(ends[row])-from-1]))
		}
		ends, filled = ends[row:], filled+kept
	}
	sets.Members = members[:filled]
}
