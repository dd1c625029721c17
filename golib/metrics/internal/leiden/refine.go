package leiden

import (
	"sync/atomic"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// refine splits each community into connected clusters. Every vertex starts as a cluster. In random order, each that is
// still by itself joins the cluster of its community where modularity gains most.
//
// Each thread takes whole communities. It also reads, atomically, the clusters of neighbours that other threads are changing.
// Whatever it finds there is outside its community, so the result does not depend on timing.
//
// It returns the cluster of each vertex, and the community of each cluster. The clusters of a community get consecutive
// numbers, so that the aggregate's neighbours lie close in memory. A community is renumbered as its first cluster.
func (s *search) refine(g *graph, community []int32) (cluster, communityOf []int32) {
	j, n := s.job, g.size()
	members := s.group(s.shuffled(n), community, n)
	defer members.Free(j)
	// For now a cluster is named by its first vertex's position in members. So those of one community are a range.
	cluster, totals := hypergraph.Inverse(j, members.Members), job.Make[int64](j, n)
	defer job.Free(j, totals)
	s.eachGroup(g, &members, func(w *worker, c int) {
		from, to := int32(members.Offsets[c]), int32(members.Offsets[c+1])
		for at := from; at < to; at++ {
			totals[at] = g.strengths[members.Members[at]]
		}
		for at := from; at < to; at++ {
			if v := members.Members[at]; totals[at] == g.strengths[v] {
				j.Poll()
				w.addWithin(g, v, cluster, from, to)
				if target, _, _ := w.best(totals, s.cost(totals[at])); target != alone {
					atomic.StoreInt32(&cluster[v], target)
					totals[target], totals[at] = totals[target]+totals[at], joined
				}
			}
		}
	})
	numbers, communityOf := job.Make[int32](j, n), job.Make[int32](j, n)[:0]
	defer job.Free(j, numbers)
	for c := range n {
		j.Poll()
		first := int32(len(communityOf))
		for at := members.Offsets[c]; at < members.Offsets[c+1]; at++ {
			if totals[at] != joined {
				numbers[at], communityOf = int32(len(communityOf)), append(communityOf, first)
			}
		}
	}
	lookUp(j, cluster, cluster, numbers)
	return cluster, communityOf
}

// joined replaces the total of a cluster whose vertex has gone to another.
const joined = -1
