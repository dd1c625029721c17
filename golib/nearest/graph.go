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
	starts, neighbors := bySmallerEnd(j, matches, h.NumEdges())
	job.Free(j, matches.Query, matches.Match, matches.Weight)
	defer job.Free(j, vertexOf)
	defer job.Free(j, starts)
	defer job.Free(j, neighbors)
	return &linegraph.Graph{Edges: distinctEdges(j, starts, neighbors, vertexOf), IDs: ids}, report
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

// bySmallerEnd groups the matches by their earlier hyperedge, each as later<<32 | overlap. It overwrites m.
func bySmallerEnd(j *job.Job, m Matches, hyperedges int) (starts []int64, neighbors []uint64) {
	parts := hypergraph.KeyedParts(j, len(m.Query), hyperedges)
	buckets := hypergraph.CountKeys(j, parts, hyperedges, func(part int, counts []int64) {
		from, to := job.Share(len(m.Query), part, parts)
		j.Strides(from, to, func(from, to int) { orient(m.Query[from:to], m.Match[from:to]) })
		hypergraph.Count(j, m.Query[from:to], counts)
	})
	defer buckets.Free(j)
	starts, neighbors = buckets.Lay(j, 0), job.Make[uint64](j, len(m.Query))
	j.Parallel(parts, func(part int) {
		from, to := job.Share(len(m.Query), part, parts)
		j.Strides(from, to, func(from, to int) {
			next, later, overlaps := buckets.Next[part], m.Match[from:to], m.Weight[from:to]
			for k, earlier := range m.Query[from:to] {
				at := next[earlier]
				next[earlier], neighbors[at] = at+1, uint64(later[k])<<32|uint64(overlaps[k])
			}
		})
	})
	return starts, neighbors
}

// orient puts the smaller of each pair first.
//
//go:noinline
func orient(first, second []int32) {
	for k, a := range first {
		first[k], second[k] = min(a, second[k]), max(a, second[k])
	}
}

// distinctEdges sorts the neighbours of each hyperedge, and keeps one of two matches that name each other.
func distinctEdges(j *job.Job, starts []int64, neighbors []uint64, vertexOf []int32) linegraph.Edges {
	hyperedges := len(starts) - 1
	bounds := job.Zeros[int64](j, hyperedges+1)
	defer job.Free(j, bounds)
	j.Range(hyperedges, 16*int64(len(neighbors)), func(from, to int) {
		for i := from; i < to; i++ {
			j.Poll()
			row := neighbors[starts[i]:starts[i+1]]
			slices.Sort(row)
			bounds[i+1] = int64(len(slices.Compact(row)))
		}
	})
	for i := range hyperedges {
		bounds[i+1] += bounds[i]
	}
	n := int(bounds[hyperedges])
	edges := linegraph.Edges{Src: job.Make[int32](j, n), Dst: job.Make[int32](j, n), Weight: job.Make[int32](j, n)}
	j.Range(hyperedges, int64(n), func(from, to int) {
		for i := from; i < to; i++ {
			for k, word := range neighbors[starts[i]:][:bounds[i+1]-bounds[i]] {
				at := bounds[i] + int64(k)
				edges.Src[at], edges.Dst[at], edges.Weight[at] = vertexOf[i], vertexOf[word>>32], int32(word)
			}
		}
	})
	return edges
}
