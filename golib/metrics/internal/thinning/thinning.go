// Package thinning ranks the edges of a weighted graph, so that a map can keep a few and still show its components.
//
// The first to keep are those of a maximum spanning forest. Above any threshold on the strength, they leave the same
// components as all the edges do. Then come each vertex's strongest edge, its second strongest, and so on.
package thinning

import (
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Graph is an edge list whose ends have been checked. An edge of strength 0 counts as none.
type Graph struct {
	Vertices int
	Src, Dst []int32
	Strength func(edge int) float64
}

// Ranks gives 0 to the edges of the forest. Any other gets its place among the edges of an end, 1 for the strongest, at
// whichever end that is better. A place beyond maxRank becomes maxRank+1.
func (g Graph) Ranks(j *job.Job, maxRank int) []int32 {
	ranks := job.Filled(j, len(g.Src), int32(maxRank+1))
	var forest []int
	searches := []func(){
		func() { forest = g.forest(j) },
		func() { g.markStrongest(j, maxRank, ranks) },
	}
	j.Each(j.Parts(int64(len(g.Src))), len(searches), func(_, k int) { searches[k]() })
	for _, edge := range forest {
		ranks[edge] = 0
	}
	job.Free(j, forest)
	return ranks
}

// candidate is an edge with its strength. Its zero value is weaker than any edge.
type candidate struct {
	strength float64
	edge     int
}

// beats breaks ties by a hash. If they went to the first edge, every clique would be drawn as a star.
func (a candidate) beats(b candidate) bool {
	if a.strength != b.strength {
		return a.strength > b.strength
	}
	return a.strength > 0 && bit.Spread(uint64(a.edge)) > bit.Spread(uint64(b.edge))
}

// markStrongest keeps a heap for each vertex, with the weakest of its best edges so far on top.
func (g Graph) markStrongest(j *job.Job, maxRank int, ranks []int32) {
	starts := job.Zeros[int](j, g.Vertices+1)
	j.Strides(0, len(g.Src), func(from, to int) {
		for k := from; k < to; k++ {
			starts[g.Src[k]+1]++
			starts[g.Dst[k]+1]++
		}
	})
	for v := range g.Vertices {
		starts[v+1] = starts[v] + min(starts[v+1], maxRank)
	}
	heaps := job.Zeros[candidate](j, starts[g.Vertices])
	defer job.Free(j, starts)
	defer job.Free(j, heaps)
	j.Strides(0, len(g.Src), func(from, to int) {
		for k := from; k < to; k++ {
			offered := candidate{g.Strength(k), k}
			for _, v := range [2]int32{g.Src[k], g.Dst[k]} {
				if heap := heaps[starts[v]:starts[v+1]]; len(heap) > 0 && offered.beats(heap[0]) {
					replaceTop(heap, offered)
				}
			}
		}
	})
	for v := range g.Vertices {
		j.Poll()
		for heap := heaps[starts[v]:starts[v+1]]; len(heap) > 0; heap = heap[:len(heap)-1] {
			if weakest := heap[0]; weakest.strength > 0 {
				ranks[weakest.edge] = min(ranks[weakest.edge], int32(len(heap)))
			}
			replaceTop(heap, heap[len(heap)-1])
		}
	}
}

func replaceTop(heap []candidate, offered candidate) {
	at := 0
	for child := 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child].beats(heap[child+1]) {
			child++
		}
		if !offered.beats(heap[child]) {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = offered
}
