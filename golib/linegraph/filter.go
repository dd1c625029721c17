package linegraph

import (
	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// AtLeast returns the line graph for a larger s: the edges of that weight or more, squeezed again.
func (g *Graph) AtLeast(j *job.Job, s int) *Graph {
	return g.where(j, func(_ int, all, out Edges) (kept int) {
		for k, w := range all.Weight {
			out.Src[kept], out.Dst[kept], out.Weight[kept] = all.Src[k], all.Dst[k], w
			kept += bit.Of(int(w) >= s)
		}
		return kept
	})
}

// Filter returns the edges whose marks are not zero, and whose ends' marks are not, squeezed again. Marks that are nil drop nothing.
func (g *Graph) Filter(j *job.Job, edges, vertices []uint8) *Graph {
	j.Stage("filter")
	return g.where(j, func(first int, all, out Edges) (kept int) {
		for k, w := range all.Weight {
			a, b, passes := all.Src[k], all.Dst[k], 1
			if edges != nil {
				passes = bit.Of(edges[first+k] != 0)
			}
			if vertices != nil {
				passes &= bit.Of(vertices[a] != 0) & bit.Of(vertices[b] != 0)
			}
			out.Src[kept], out.Dst[kept], out.Weight[kept] = a, b, w
			kept += passes
		}
		return kept
	})
}

// where makes a graph of the edges that choose copies to out. It calls choose twice on each block of edges: to count them and
// find their vertices, and then to store them. first is the index of the block's first edge.
func (g *Graph) where(j *job.Job, choose func(first int, all, out Edges) (kept int)) *Graph {
	parts := j.Parts(int64(len(g.Src)))
	linked := newLinkedRows(j, &rows.Plan{IDs: g.IDs}, parts)
	starts := make([]int, parts+1)
	each := func(part int, body func(kept Edges)) {
		from, to := job.Share(len(g.Src), part, parts)
		run := makeEdges(j, 1<<10)
		defer job.Free(j, run.Src, run.Dst, run.Weight)
		for ; from < to; from += len(run.Src) {
			j.Poll()
			body(run.slice(0, choose(from, g.slice(from, min(from+len(run.Src), to)), run)))
		}
	}
	j.Parallel(parts, func(part int) {
		each(part, func(kept Edges) {
			linked.add(part, kept.Src, 0)
			linked.add(part, kept.Dst, 0)
			starts[part+1] += len(kept.Src)
		})
	})
	for part := range parts {
		starts[part+1] += starts[part]
	}
	ids, squeezed := linked.squeeze()
	defer job.Free(j, squeezed)
	out := makeEdges(j, starts[parts])
	j.Parallel(parts, func(part int) {
		at := starts[part]
		each(part, func(kept Edges) {
			if squeezed != nil {
				renumber(kept.Src, 0, squeezed)
				renumber(kept.Dst, 0, squeezed)
			}
			copy(out.Src[at:], kept.Src)
			copy(out.Dst[at:], kept.Dst)
			at += copy(out.Weight[at:], kept.Weight)
		})
	})
	return &Graph{out, ids}
}
