package leiden

import (
	"sync/atomic"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// splitIntoPieces makes each connected piece of a community one by itself, named by its least vertex.
// Threads take whole communities, and share the marks as they share the clusters in refine.
func (s *search) splitIntoPieces(g *graph, community []int32) {
	j, n := s.job, g.size()
	members, queues := s.group(hypergraph.Identity(j, n), community, n), job.Make[int32](j, n)
	defer members.Free(j)
	defer job.Free(j, queues)
	// A breadth-first search marks the vertices that it reaches with the complement of its root, which is negative.
	s.eachGroup(g, &members, func(_ *worker, c int) {
		queue, next := queues[members.Offsets[c]:][:0], 0
		reach := func(vertices []int32, root int32) {
			for _, u := range vertices {
				if atomic.LoadInt32(&community[u]) == int32(c) {
					atomic.StoreInt32(&community[u], ^root)
					queue = append(queue, u)
				}
			}
		}
		for _, root := range members.Row(c) {
			for reach([]int32{root}, root); next < len(queue) && len(queue) < members.Size(c); next++ {
				j.Poll()
				neighbors, _ := g.row(queue[next])
				reach(neighbors, root)
			}
		}
	})
	for v, mark := range community {
		community[v] = ^mark
	}
}
