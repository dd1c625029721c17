package overlap

// Pruning drops the hyperedges smaller than s, then the nodes left in fewer than two hyperedges, then
// the hyperedges that this made smaller than s. None of them can add to an overlap of s or more.
//
// Its first step copies the caller's arrays, with every index checked. Unchecked assembly sees only private
// copies, so a caller who writes to the arrays meanwhile cannot make it stray.
//
// No step loops over the nodes of a row: the end of a short loop is a mispredicted branch.

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/internal/tiles"
	"slinego/golib/job"
)

type pruned struct {
	sets      hypergraph.CSR // renumbered, both rows and nodes
	ids       []int32        // row -> position of its hyperedge
	degrees   []int32        // of each node, before the last hyperedges were dropped
	pairs     int64          // of hyperedges that meet in a node, by those degrees
	largest   int            // row size
	ranked    []int32
	visited   float64      // see visitedShare; 0 until that is asked for
	edges     *likelyEdges // see likely; nil until that is asked for
	order     *tiles.Order // see bySize; likewise
	isCrowded bool         // many pairs pass the sieve, by the trial for Join
	similar   *similar     // nil for a plain s
	needs
}

// ranks numbers the nodes from the most frequent.
func (p *pruned) ranks(j *job.Job) []int32 {
	if p.ranked == nil {
		order := hypergraph.Order(j, p.degrees, true)
		defer job.Free(j, order)
		p.ranked = hypergraph.Inverse(j, order)
	}
	return p.ranked
}

// share is one thread's part of the pruning.
type share struct {
	first int         // its first hyperedge
	large simd.Picked // of its hyperedges
	sets  hypergraph.CSR
	kept  simd.Picked // of sets
}

func prune(j *job.Job, h *hypergraph.Hypergraph, s int) *pruned {
	// Half the members, since several parts cost a copy that one does not.
	parts := hypergraph.KeyedParts(j, h.Members.Len()/2, h.NumNodes/8)
	cuts, shares, tallies := h.Cuts(parts), make([]share, parts), make([]tally, parts)
	j.Parallel(parts, func(part int) {
		shares[part].copyLarge(j, h, cuts[part], cuts[part+1], s)
		tallies[part] = newTally(j, shares[part].sets.Members, h.NumNodes)
	})
	shared := newSharedNodes(j, tallies, h.NumNodes)
	defer job.Free(j, shared.words)
	j.Parallel(parts, func(part int) {
		mine := &shares[part]
		if len(shared.degrees) < h.NumNodes {
			shared.renumber(j, &mine.sets)
		}
		mine.kept = selectLarge(j, mine.sets.Offsets, len(mine.sets.Members), s)
	})
	p := &pruned{degrees: shared.degrees, pairs: shared.pairs, needs: needs{s: s}}
	p.assemble(j, shares)
	return p
}

// copyLarge takes the hyperedges in [from, to) that have s nodes or more.
func (mine *share) copyLarge(j *job.Job, h *hypergraph.Hypergraph, from, to, s int) {
	if wide := h.Offsets.Wide; wide != nil {
		mine.large, mine.sets = copyLarge(j, wide[from:to+1], &h.Members, s)
	} else {
		mine.large, mine.sets = copyLarge(j, h.Offsets.Narrow[from:to+1], &h.Members, s)
	}
	mine.first, mine.sets.Columns = from, h.NumNodes
	if !mine.sets.IsClean(j) {
		hypergraph.RejectChanged(j)
	}
}

func copyLarge[O hypergraph.Index](j *job.Job, offsets []O, members *hypergraph.Ints, s int) (simd.Picked, hypergraph.CSR) {
	large := selectLarge(j, offsets, members.Len(), s)
	sets := hypergraph.CSR{Offsets: job.Make[int64](j, len(large.Rows)+1), Members: job.Make[int32](j, large.Members)}
	sets.Offsets[0] = 0
	copyRows(j, offsets, members, large.Rows, sets.Members, sets.Offsets[1:], 0)
	return large, sets
}

// assemble puts the rows that the shares kept end to end, and frees the shares.
func (p *pruned) assemble(j *job.Job, shares []share) {
	firstRow, firstMember := make([]int, len(shares)+1), make([]int, len(shares)+1)
	for part, mine := range shares {
		firstRow[part+1], firstMember[part+1] = firstRow[part]+len(mine.kept.Rows), firstMember[part]+mine.kept.Members
		p.largest = max(p.largest, mine.kept.Largest)
	}
	m := firstRow[len(shares)]
	p.ids = job.Make[int32](j, m)
	whole := len(shares) == 1 && m == shares[0].sets.Rows()
	if whole {
		p.sets = shares[0].sets
	} else {
		p.sets = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Members: job.Make[int32](j, firstMember[len(shares)])}
	}
	p.sets.Offsets[0], p.sets.Columns = 0, len(p.degrees)
	j.Parallel(len(shares), func(part int) {
		mine, ids := &shares[part], p.ids[firstRow[part]:]
		for k, row := range mine.kept.Rows {
			ids[k] = int32(mine.first) + mine.large.Rows[row]
		}
		if !whole {
			copyRows(j, mine.sets.Offsets, &hypergraph.Ints{Narrow: mine.sets.Members}, mine.kept.Rows,
				p.sets.Members[firstMember[part]:firstMember[part+1]], p.sets.Offsets[1+firstRow[part]:], firstMember[part])
			mine.sets.Free(j)
		}
		job.Free(j, mine.large.Rows, mine.kept.Rows)
	})
}
