package overlap

// Under a similarity each row has its own s: the least overlap with which any partner could pass. A kernel need
// find only the pairs that reach the s of both rows. What it finds is then tested exactly, with the full sizes.

import (
	"sort"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/internal/sources"
	"slinego/golib/job"
	"slinego/golib/rows"
	"slinego/golib/similarity"
)

// needs is the least overlap of each row.
type needs struct {
	s    int     // none is less
	each []int32 // nil if all are s
}

func (n *needs) of(i int) int {
	if n.each == nil {
		return n.s
	}
	return int(n.each[i])
}

// similar is a threshold, and what it asks of each row.
type similar struct {
	threshold *similarity.Threshold
	sizes     []int32 // before pruning
}

// requireSimilar gives each row its own s, and drops the rows that are smaller than that.
func (p *pruned) requireSimilar(j *job.Job, h *hypergraph.Hypergraph, threshold *similarity.Threshold) {
	m, smallest := p.sets.Rows(), int32(hypergraph.MaxCount)
	p.similar = &similar{threshold: threshold, sizes: job.Make[int32](j, m)}
	sizes := p.similar.sizes
	for i, id := range p.ids {
		// The bounds hold unless the caller is writing to the arrays.
		sizes[i] = int32(min(max(h.Size(int(id)), p.sets.Size(i)), hypergraph.MaxCount))
		smallest = min(smallest, sizes[i])
	}
	p.each = leastOverlaps(j, sizes, p.s, func(c, size int32) bool { return threshold.Passes(c, size, max(c, smallest)) })
	kept, count := job.Make[int32](j, m), 0
	defer job.Free(j, kept)
	for i, least := range p.each {
		kept[count] = int32(i)
		count += bit.Of(p.sets.Size(i) >= int(least))
	}
	if count < m {
		keepRows(j, &p.sets, kept[:count])
		p.keepNeeds(kept[:count])
	}
}

// keepRows drops the other rows, in place. Each run of rows that stay is moved at once.
func keepRows(j *job.Job, sets *hypergraph.CSR, rows []int32) {
	offsets, filled := sets.Offsets, int64(0)
	for k := 0; k < len(rows); {
		j.Poll()
		first, from := k, offsets[rows[k]]
		for ; k < len(rows) && int(rows[k]-rows[first]) == k-first; k++ {
			offsets[k] = offsets[rows[k]] - from + filled
		}
		filled += int64(copy(sets.Members[filled:], sets.Members[from:offsets[rows[k-1]+1]]))
	}
	offsets[len(rows)] = filled
	sets.Offsets, sets.Members = offsets[:len(rows)+1], sets.Members[:filled]
}

// keepNeeds drops the ids and the needs of all but the given rows, which ascend.
func (p *pruned) keepNeeds(rows []int32) {
	keep := func(values []int32) []int32 {
		if values == nil {
			return nil
		}
		for k, row := range rows {
			values[k] = values[row]
		}
		return values[:len(rows)]
	}
	p.ids, p.each = keep(p.ids), keep(p.each)
	if p.similar != nil {
		p.similar.sizes = keep(p.similar.sizes)
	}
}

// leastOverlaps finds, for each size, the least overlap from s on that passes. The size itself always does.
func leastOverlaps(j *job.Job, sizes []int32, s int, passes func(overlap, size int32) bool) []int32 {
	var known [1 << 8]struct{ size, least int32 }
	least := job.Make[int32](j, len(sizes))
	j.Strides(0, len(sizes), func(from, to int) {
		for i := from; i < to; i++ {
			size, slot := sizes[i], &known[uint8(sizes[i])]
			if slot.size != size {
				slot.size, slot.least = size, int32(s+sort.Search(int(size)-s, func(k int) bool { return passes(int32(s+k), size) }))
			}
			least[i] = slot.least
		}
	})
	return least
}

// part copies some rows, with what they need.
func (p *pruned) part(j *job.Job, rows []int32) *pruned {
	return &pruned{sets: p.sets.Select(j, rows), needs: needs{p.s, pick(j, p.each, rows)}, similar: p.similar.part(j, rows)}
}

func (x *similar) part(j *job.Job, rows []int32) *similar {
	if x == nil {
		return nil
	}
	return &similar{x.threshold, pick(j, x.sizes, rows)}
}

func (p *pruned) freeNeeds(j *job.Job) {
	p.similar.free(j)
	job.Free(j, p.each)
}

func pick(j *job.Job, values, rows []int32) []int32 {
	if values == nil {
		return nil
	}
	picked := job.Make[int32](j, len(rows))
	for k, row := range rows {
		picked[k] = values[row]
	}
	return picked
}

// size is that of row i before pruning, or 0 where that does not count.
func (x *similar) size(i int) int32 {
	if x == nil {
		return 0
	}
	return x.sizes[i]
}

// passing keeps those of a worker's edges that pass the threshold, if there is one.
func (x *similar) passing(j *job.Job, w rows.Worker) rows.Worker {
	if x == nil {
		return w
	}
	return sources.Passing(x.threshold, x.sizes).Behind(j, w)
}

func (x *similar) free(j *job.Job) {
	if x != nil {
		job.Free(j, x.sizes)
	}
}

// outline bounds a row's overlaps: two rows share no more than their common bits, and the spare nodes of either.
// With the sizes, that rules out the partners that are too small, too large or too different.
type outline struct {
	mask
	size, spare int32 // spare nodes fell on a bit that was already set
}

func (x *similar) outlines(j *job.Job, sets *hypergraph.CSR) []outline {
	outlines := job.Make[outline](j, sets.Rows())
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			bits := simd.SignatureOf(sets.Row(i))
			outlines[i] = outline{bits, x.sizes[i], int32(sets.Size(i) - bits.Common(bits))}
		}
	})
	return outlines
}

//go:noinline
func keepPossible(threshold *similarity.Threshold, outlines []outline, i int, candidates []int32) (kept int) {
	mine := outlines[i]
	for _, j := range candidates {
		theirs := &outlines[uint32(j)]
		candidates[kept] = j
		kept += bit.Of(threshold.Passes(int32(mine.Common(theirs.mask))+min(mine.spare, theirs.spare), mine.size, theirs.size))
	}
	return kept
}

// keepPassing spares the sorting of the candidates that fail.
//
//go:noinline
func keepPassing[T simd.Counter](x *similar, counts []T, i int, candidates []int32) (kept int) {
	threshold, sizes, mine := *x.threshold, x.sizes, x.sizes[i]
	for _, j := range candidates {
		candidates[kept] = j
		kept += bit.Of(threshold.Passes(int32(counts[uint32(j)]), mine, sizes[uint32(j)]))
	}
	return kept
}
