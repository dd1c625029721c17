package metrics

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

// Graph is a line graph laid out for many searches at once.
//
// Twins, which are adjacent and have the same other neighbours, are folded into one weighted vertex.
// Vertices are numbered so that each run of them lies close together: searches from such a run
// reach most vertices at the same few depths, and can share their work.
type Graph struct {
	adjacency  hypergraph.CSR
	weights    []int32 // twins in each vertex
	vertexOf   []int32 // by vertex of the line graph
	components []span  // of two vertices or more
	batches    []batch
}

type span struct{ from, to int32 }

// batch is up to 64 sources in one component.
type batch struct{ sources, component span }

// NewGraph converts a line graph, and frees its edges.
func NewGraph(j *job.Job, line *linegraph.Graph) *Graph {
	j.Stage("fold")
	full := symmetric(j, line)
	defer full.Free(j)
	leaders := twinLeaders(j, &full)
	defer job.Free(j, leaders)
	g := &Graph{vertexOf: job.Make[int32](j, full.Rows())}
	order := g.arrange(j, &full, leaders)
	defer job.Free(j, order)
	g.weights = job.Zeros[int32](j, len(order))
	for vertex, v := range order {
		g.vertexOf[v] = int32(vertex)
	}
	for v, leader := range leaders {
		g.vertexOf[v] = g.vertexOf[leader]
		g.weights[g.vertexOf[v]]++
	}
	g.adjacency = fold(j, &full, order, leaders, g.vertexOf)
	return g
}

// symmetric lists all the neighbours of each vertex, ascending.
func symmetric(j *job.Job, line *linegraph.Graph) hypergraph.CSR {
	n := len(line.IDs)
	job.Free(j, line.Weight)
	lower := hypergraph.Group(j, line.Dst, line.Src, n)
	defer lower.Free(j)
	full := hypergraph.CSR{Offsets: job.Make[int64](j, n+1), Columns: n}
	j.Range(n+1, 16*int64(n), func(from, to int) {
		for v := from; v < to; v++ {
			upper, _ := slices.BinarySearch(line.Src, int32(v))
			full.Offsets[v] = lower.Offsets[v] + int64(upper)
		}
	})
	job.Free(j, line.Src)
	full.Members = job.Make[int32](j, int(full.Offsets[n]))
	full.EachRun(j, func(from, to int) {
		for v := from; v < to; v++ {
			row := full.Row(v)
			copy(row[copy(row, lower.Row(v)):], line.Dst[full.Offsets[v]-lower.Offsets[v]:])
		}
	})
	job.Free(j, line.Dst)
	line.Edges = linegraph.Edges{}
	return full
}

// twinLeaders gives the least twin of each vertex, which may be itself.
func twinLeaders(j *job.Job, full *hypergraph.CSR) []int32 {
	hashes, leaders := job.Make[uint64](j, full.Rows()), job.Make[int32](j, full.Rows())
	defer job.Free(j, hashes)
	full.EachRun(j, func(from, to int) {
		for v := from; v < to; v++ {
			sum := scramble(int32(v))
			for _, u := range full.Row(v) {
				sum += scramble(u)
			}
			hashes[v] = sum
		}
	})
	full.EachRun(j, func(from, to int) {
		for v := from; v < to; v++ {
			leaders[v] = int32(v)
			for _, u := range full.Row(v) {
				if int(u) > v {
					break
				}
				if hashes[u] == hashes[v] && areTwins(full, u, int32(v)) {
					leaders[v] = u
					break
				}
			}
		}
	})
	return leaders
}

func scramble(v int32) uint64 {
	x := uint64(v+1) * bit.Golden
	return (x ^ x>>32) * bit.Golden
}

// areTwins takes adjacent u < v. Their lists must match once each is without the other.
func areTwins(full *hypergraph.CSR, u, v int32) bool {
	ofU, ofV := full.Row(int(u)), full.Row(int(v))
	hasV, _ := slices.BinarySearch(ofU, v)
	hasU, _ := slices.BinarySearch(ofV, u)
	return len(ofU) == len(ofV) && hasU <= hasV && slices.Equal(ofU[:hasU], ofV[:hasU]) &&
		slices.Equal(ofU[hasU:hasV], ofV[hasU+1:hasV+1]) && slices.Equal(ofU[hasV+1:], ofV[hasV+1:])
}

// fold keeps the rows and columns of the vertices that lead themselves, renumbered.
func fold(j *job.Job, full *hypergraph.CSR, order, leaders, vertexOf []int32) hypergraph.CSR {
	folded := hypergraph.CSR{Offsets: job.Zeros[int64](j, len(order)+1), Columns: len(order)}
	j.Range(len(order), int64(len(full.Members)), func(from, to int) {
		for vertex := from; vertex < to; vertex++ {
			kept := 0
			for _, u := range full.Row(int(order[vertex])) {
				kept += bit.Of(leaders[u] == u)
			}
			folded.Offsets[vertex+1] = int64(kept)
		}
	})
	for vertex := range order {
		folded.Offsets[vertex+1] += folded.Offsets[vertex]
	}
	folded.Members = job.Make[int32](j, int(folded.Offsets[len(order)]))
	folded.EachRun(j, func(from, to int) {
		for vertex := from; vertex < to; vertex++ {
			all, row := full.Row(int(order[vertex])), folded.Row(vertex)
			for k, kept := 0, 0; kept < len(row); k++ {
				row[kept] = vertexOf[all[k]]
				kept += bit.Of(leaders[all[k]] == all[k])
			}
		}
	})
	return folded
}

// unfold gives each vertex of the line graph the value of the vertex it was folded into.
func unfold[T any](j *job.Job, g *Graph, value func(vertex int32) T) []T {
	values := job.Make[T](j, len(g.vertexOf))
	for v, vertex := range g.vertexOf {
		values[v] = value(vertex)
	}
	return values
}
