// Package adjacency turns the edge list of an undirected, weighted graph into a list of neighbours for each vertex.
package adjacency

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// Lists holds each edge at both of its ends.
type Lists[W float32 | float64] struct {
	hypergraph.CSR
	Weights []W // of each member, or nil
}

// FromEdges leaves out the edges of weight zero. weights may be nil. A row lists its edges in their given order.
func FromEdges[W float32 | float64](j *job.Job, n int, src, dst []int32, weights []W) Lists[W] {
	parts := hypergraph.KeyedParts(j, 2*len(src), n)
	eachStride := func(part int, body func(from, to int)) {
		from, to := job.Share(len(src), part, parts)
		j.Strides(from, to, body)
	}
	buckets := hypergraph.CountKeys(j, parts, n, func(part int, degrees []int64) {
		eachStride(part, func(from, to int) {
			for k := from; k < to; k++ {
				a, b := src[k], dst[k]
				if !IsEdge(a, b, n) {
					RejectEnds(j, k, a, b, n)
				}
				if weights == nil || weights[k] != 0 {
					degrees[a]++
					degrees[b]++
				}
			}
		})
	})
	defer buckets.Free(j)
	offsets := buckets.Lay(j, 0)
	lists := Lists[W]{CSR: hypergraph.CSR{Offsets: offsets, Members: job.Make[int32](j, int(offsets[n])), Columns: n}}
	if weights != nil {
		lists.Weights = job.Make[W](j, len(lists.Members))
	}
	j.Parallel(parts, func(part int) {
		next, members, placed := buckets.Next[part], lists.Members, lists.Weights
		eachStride(part, func(from, to int) {
			for k := from; k < to; k++ {
				a, b := src[k], dst[k]
				atA, atB := next[a], next[b]
				if weights != nil {
					if weights[k] == 0 {
						continue
					}
					placed[atA], placed[atB] = weights[k], weights[k]
				}
				members[atA], members[atB], next[a], next[b] = b, a, atA+1, atB+1
			}
		})
	})
	return lists
}

// IsEdge tells whether a and b, in that order, can be the ends of an edge among n vertices.
func IsEdge(a, b int32, n int) bool { return 0 <= a && a < b && int(b) < n }

// RejectEnds fails the job for an edge that does not pass IsEdge.
func RejectEnds(j *job.Job, edge int, a, b int32, n int) {
	j.Reject("edge %d joins %d and %d: an edge must have 0 <= src < dst < %d", edge, a, b, n)
}

// Squeeze drops the empty rows and numbers the others from 0. It returns their old numbers.
func (l *Lists[W]) Squeeze(j *job.Job) (kept []int32) {
	numbers, kept := job.Make[int32](j, l.Rows()), job.Make[int32](j, l.Rows())[:0]
	defer job.Free(j, numbers)
	for v := range numbers {
		if numbers[v] = int32(len(kept)); l.Size(v) > 0 {
			kept = append(kept, int32(v))
		}
	}
	if len(kept) < len(numbers) {
		for k, v := range kept {
			l.Offsets[k+1] = l.Offsets[v+1]
		}
		j.Range(len(l.Members), int64(len(l.Members)), func(from, to int) {
			for k := from; k < to; k++ {
				l.Members[k] = numbers[l.Members[k]]
			}
		})
	}
	l.Offsets, l.Columns = l.Offsets[:len(kept)+1], len(kept)
	return kept
}

// Free releases the lists.
func (l *Lists[W]) Free(j *job.Job) {
	l.CSR.Free(j)
	job.Free(j, l.Weights)
}
