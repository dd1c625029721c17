package leiden

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// refine splits each community into connected clusters. Every vertex starts as a cluster. In random order, each that is
// still by itself joins the cluster of its community where modularity gains most. Threads take whole communities.
//
// It returns the cluster of each vertex, and the community of each cluster. The clusters of a community get consecutive
// numbers, so that the aggregate's neighbours lie close in memory. The community takes the first of those.
func (s *search) refine(g *graph, community []int32) (cluster, communityOf []int32) {
	j, n := s.job, g.size()
	members := s.group(s.shuffled(n), community, n)
	defer members.Free(j)
	cluster = hypergraph.Identity(j, n) // for now, a cluster is named by the vertex that the others joined
	totals := append(job.Make[int64](j, n)[:0], g.strengths...)
	defer job.Free(j, totals)
	s.eachGroup(g, &members, func(w *worker, c int) {
		for _, v := range members.Row(c) {
			if strength := g.strengths[v]; totals[v] == strength {
				j.Poll()
				w.addWithin(g, v, community, cluster)
				if target, _, _ := w.best(totals, s.cost(strength)); target != alone {
					cluster[v], totals[target] = target, totals[target]+strength
				}
			}
		}
	})
	numbers, communityOf := job.Make[int32](j, n), job.Make[int32](j, n)[:0]
	defer job.Free(j, numbers)
	for c := range n {
		j.Poll()
		first := int32(len(communityOf))
		for _, v := range members.Row(c) {
			if cluster[v] == v {
				numbers[v], communityOf = int32(len(communityOf)), append(communityOf, first)
			}
		}
	}
	lookUp(j, cluster, cluster, numbers)
	return cluster, communityOf
}

// connectedPieces splits each community by breadth-first search. It names each piece by its least vertex.
func (s *search) connectedPieces(g *graph, community []int32) (piece []int32) {
	j, n := s.job, g.size()
	members := s.group(hypergraph.Identity(j, n), community, n)
	defer members.Free(j)
	piece, queues := job.Filled[int32](j, n, -1), job.Make[int32](j, n)
	defer job.Free(j, queues)
	s.eachGroup(g, &members, func(_ *worker, c int) {
		queue, next := queues[members.Offsets[c]:][:0], 0
		for _, root := range members.Row(c) {
			if piece[root] < 0 {
				piece[root], queue = root, append(queue, root)
			}
			for ; next < len(queue) && len(queue) < members.Size(c); next++ {
				j.Poll()
				neighbors, _ := g.row(queue[next])
				for _, u := range neighbors {
					if int(community[u]) == c && piece[u] < 0 {
						piece[u], queue = root, append(queue, u)
					}
				}
			}
		}
	})
	return piece
}
