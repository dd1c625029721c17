package overlap

// Pruning drops the hyperedges smaller than s, then the nodes left in fewer than two hyperedges, then
// the hyperedges that this made smaller than s. None of them can add to an overlap of s or more.
//
// Only this file reads the caller's arrays, with every index checked. The assembly sees private
// copies, so a caller who writes to the arrays meanwhile cannot make it stray.

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

type pruned struct {
	sets    hypergraph.CSR // renumbered, both rows and nodes
	ids     []int32        // row -> position of its hyperedge
	degrees []int32        // of each node, before the last hyperedges were dropped
	pairs   int64          // of hyperedges that meet in a node, by those degrees
	largest int            // row size
}

// share is one thread's part of the pruning.
type share struct {
	ids               []int32
	start, incidences int64 // its room in the new members
	largest           int
}

func prune(j *job.Job, h *hypergraph.Hypergraph, s int) *pruned {
	if h.Members.Wide != nil {
		return pruneMembers(j, h, h.Members.Wide, s)
	}
	return pruneMembers(j, h, h.Members.Narrow, s)
}

func pruneMembers[M hypergraph.Index](j *job.Job, h *hypergraph.Hypergraph, members []M, s int) *pruned {
	parts := hypergraph.KeyedParts(j, h.NumEdges()+len(members), h.NumNodes)
	cuts, shares, degrees := h.Cuts(parts), make([]share, parts), make([][]int32, parts)
	p := &pruned{ids: job.Make[int32](j, h.NumEdges())}
	j.Parallel(parts, func(part int) {
		ids := selectLarge(j, &h.Offsets, cuts[part], p.ids[cuts[part]:cuts[part+1]], s)
		degrees[part] = job.Zeros[int32](j, h.NumNodes)
		shares[part] = share{ids: ids, incidences: countNodes(j, h, members, ids, degrees[part])}
	})
	renumbered := p.keepShared(j, degrees)
	room, large := int64(0), 0
	for part := range shares {
		shares[part].start = room
		room += shares[part].incidences
		large += len(shares[part].ids)
	}
	p.sets = hypergraph.CSR{Offsets: job.Make[int64](j, large+1), Members: job.Make[int32](j, int(room)), Columns: len(p.degrees)}
	ends, rest := make([][]int64, parts), p.sets.Offsets[1:]
	for part := range shares {
		ends[part], rest = rest[:len(shares[part].ids)], rest[len(shares[part].ids):]
	}
	j.Parallel(parts, func(part int) {
		mine := &shares[part]
		copyKept(j, h, members, renumbered, s, mine, p.sets.Members[mine.start:][:mine.incidences], ends[part])
	})
	job.Free(j, renumbered)
	p.closeGaps(j, shares, ends)
	return p
}

// selectLarge fills ids with those of the len(ids) hyperedges from first on that have s nodes or more.
func selectLarge(j *job.Job, offsets *hypergraph.Ints, first int, ids []int32, s int) []int32 {
	found := 0
	j.Strides(first, first+len(ids), func(from, to int) {
		filled, start := found, offsets.At(from)
		for i := from; i < to; i++ {
			end := offsets.At(i + 1)
			ids[filled] = int32(i)
			filled += bit.Of(end-start >= s)
			start = end
		}
		found = filled
	})
	return ids[:found]
}

func countNodes[M hypergraph.Index](j *job.Job, h *hypergraph.Hypergraph, members []M, ids, degrees []int32) (incidences int64) {
	for _, i := range ids {
		j.Poll()
		from, to := h.Span(int(i))
		if from < 0 || to < from || to > len(members) {
			hypergraph.RejectChanged(j)
		}
		previous := M(-1)
		for _, v := range members[from:to] {
			if v <= previous || uint(v) >= uint(len(degrees)) {
				hypergraph.RejectChanged(j)
			}
			degrees[v]++
			previous = v
		}
		incidences += int64(to - from)
	}
	return incidences
}

// keepShared adds up the parts' degrees, and returns the new number of each node, or -1.
func (p *pruned) keepShared(j *job.Job, degrees [][]int32) (renumbered []int32) {
	renumbered = degrees[0]
	p.degrees = job.Make[int32](j, len(renumbered))
	shared := 0
	j.Strides(0, len(renumbered), func(from, to int) {
		total := renumbered[from:to]
		for _, other := range degrees[1:] {
			for v, degree := range other[from:to] {
				total[v] += degree
			}
		}
		kept, next, pairs := p.degrees, shared, int64(0)
		for v, degree := range total {
			isShared := bit.Of(degree >= 2)
			kept[next], total[v] = degree, int32(next|(isShared-1))
			next += isShared
			pairs += int64(degree) * int64(degree-1) >> 1
		}
		shared, p.pairs = next, min(p.pairs+pairs, hypergraph.ManyPairs)
	})
	p.degrees = p.degrees[:shared]
	job.Free(j, degrees[1:]...)
	return renumbered
}

// copyKept writes the share's surviving rows to out, and where each ends to ends.
func copyKept[M hypergraph.Index](j *job.Job, h *hypergraph.Hypergraph, members []M, renumbered []int32, s int,
	mine *share, out []int32, ends []int64) {
	ids, kept, filled, largest := mine.ids, 0, 0, 0
	for _, i := range ids {
		j.Poll()
		from, to := h.Span(int(i))
		end := filled
		for _, v := range members[from:to] {
			node := renumbered[v]
			out[end] = node
			end += int(uint32(^node) >> 31)
		}
		ids[kept], ends[kept] = i, int64(end)
		size := end - filled
		largest = max(largest, size)
		keep := bit.Of(size >= s)
		kept += keep
		filled += size & -keep
	}
	mine.ids, mine.incidences, mine.largest = ids[:kept], int64(filled), largest
}

// closeGaps slides the shares together.
func (p *pruned) closeGaps(j *job.Job, shares []share, ends [][]int64) {
	offsets, members := p.sets.Offsets, p.sets.Members
	offsets[0] = 0
	kept, filled := 0, int64(0)
	for part, mine := range shares {
		if mine.start != filled {
			j.Strides(0, int(mine.incidences), func(from, to int) {
				copy(members[filled:][from:to], members[mine.start:][from:to])
			})
		}
		copy(p.ids[kept:], mine.ids)
		for row, end := range ends[part][:len(mine.ids)] {
			offsets[kept+row+1] = filled + end
		}
		kept, filled, p.largest = kept+len(mine.ids), filled+mine.incidences, max(p.largest, mine.largest)
	}
	p.ids, p.sets.Offsets, p.sets.Members = p.ids[:kept], offsets[:kept+1], members[:filled]
}
