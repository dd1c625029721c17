package nearest

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/rows"
)

// Graph is the part of the line graph in which one end of each edge is among the K nearest of the other.
func Graph(j *job.Job, h *hypergraph.Hypergraph, c Criterion) (*linegraph.Graph, linegraph.Report) {
	matches, steps := within(j, h, c)
	report := linegraph.Report{Work: make([]rows.Work, len(steps))}
	for thread := range steps {
		report.Work[thread].Steps = steps[thread]
	}
	j.Stage("squeeze")
	ids, vertexOf := squeeze(j, matches, h.NumEdges())
	starts, neighbors := bySmallerEnd(j, matches, vertexOf, len(ids))
	job.Free(j, matches.Query, matches.Match, matches.Weight, vertexOf)
	defer job.Free(j, starts)
	defer job.Free(j, neighbors)
	return &linegraph.Graph{Edges: distinctEdges(j, starts, neighbors), IDs: ids}, report
}

// squeeze numbers the hyperedges that have a match. It returns the hyperedge of each vertex, and the reverse.
// Every measure is symmetric, so a hyperedge that is a match has one too.
func squeeze(j *job.Job, m Matches, hyperedges int) (ids, vertexOf []int32) {
	ids, vertexOf = job.Make[int32](j, hyperedges)[:0], job.Make[int32](j, hyperedges)
	j.Strides(0, len(m.Query), func(from, to int) {
		for _, query := range m.Query[from:to] {
			if len(ids) == 0 || ids[len(ids)-1] != query {
				vertexOf[query], ids = int32(len(ids)), append(ids, query)
			}
		}
	})
	return ids, vertexOf
}

// bySmallerEnd groups the matches by their smaller vertex. Each becomes a word: the larger vertex, and then the overlap.
func bySmallerEnd(j *job.Job, m Matches, vertexOf []int32, vertices int) (starts []int64, neighbors []uint64) {
	parts := hypergraph.KeyedParts(j, len(m.Query), vertices)
	each := func(part int, visit func(smaller, larger, overlap int32)) {
		from, to := job.Share(len(m.Query), part, parts)
		j.Strides(from, to, func(from, to int) {
			for k := from; k < to; k++ {
				a, b := vertexOf[m.Query[k]], vertexOf[m.Match[k]]
				visit(min(a, b), max(a, b), m.Weight[k])
			}
		})
	}
	buckets := hypergraph.CountKeys(j, parts, vertices, func(part int, counts []int64) {
		each(part, func(smaller, _, _ int32) { counts[smaller]++ })
	})
	defer buckets.Free(j)
	starts, neighbors = buckets.Lay(j, 0), job.Make[uint64](j, len(m.Query))
	j.Parallel(parts, func(part int) {
		next := buckets.Next[part]
		each(part, func(smaller, larger, overlap int32) {
			neighbors[next[smaller]] = uint64(larger)<<32 | uint64(overlap)
			next[smaller]++
		})
	})
	return starts, neighbors
}

// distinctEdges sorts the neighbours of each vertex, and keeps one of two matches that name each other.
func distinctEdges(j *job.Job, starts []int64, neighbors []uint64) linegraph.Edges {
	vertices := len(starts) - 1
	bounds := job.Zeros[int64](j, vertices+1)
	defer job.Free(j, bounds)
	j.Range(vertices, 16*int64(len(neighbors)), func(from, to int) {
		for v := from; v < to; v++ {
			j.Poll()
			row := neighbors[starts[v]:starts[v+1]]
			slices.Sort(row)
			bounds[v+1] = int64(len(slices.Compact(row)))
		}
	})
	for v := range vertices {
		bounds[v+1] += bounds[v]
	}
	n := int(bounds[vertices])
	edges := linegraph.Edges{Src: job.Make[int32](j, n), Dst: job.Make[int32](j, n), Weight: job.Make[int32](j, n)}
	j.Range(vertices, int64(n), func(from, to int) {
		for v := from; v < to; v++ {
			for k, word := range neighbors[starts[v]:][:bounds[v+1]-bounds[v]] {
				at := bounds[v] + int64(k)
				edges.Src[at], edges.Dst[at], edges.Weight[at] = int32(v), int32(word>>32), int32(word)
			}
		}
	})
	return edges
}
