package leiden

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// aggregate returns the graph whose vertices are the clusters, which are numbered below count.
func (s *search) aggregate(g *graph, cluster []int32, count int) *graph {
	j := s.job
	members := s.group(hypergraph.Identity(j, g.size()), cluster, count)
	defer members.Free(j)
	// A row's length is not known until it is made, so it gets room for the most that it could have.
	coarse := &graph{starts: job.Zeros[int64](j, count+1), ends: job.Make[int64](j, count)}
	coarse.strengths = job.Zeros[int64](j, count)
	j.Strides(0, g.size(), func(from, to int) {
		for v := from; v < to; v++ {
			coarse.starts[cluster[v]+1] += g.ends[v] - g.starts[v]
			coarse.strengths[cluster[v]] += g.strengths[v]
		}
	})
	for c := range count {
		coarse.starts[c+1] = coarse.starts[c] + min(coarse.starts[c+1], int64(count))
	}
	coarse.neighbors, coarse.weights = job.Make[int32](j, int(coarse.starts[count])), job.Make[float32](j, int(coarse.starts[count]))
	s.eachGroup(g, &members, func(w *worker, c int) {
		for _, v := range members.Row(c) {
			j.Poll()
			w.add(g, v, cluster)
		}
		end := coarse.starts[c]
		for _, other := range w.groups[:w.count] {
			if weight := w.take(other); int(other) != c {
				coarse.neighbors[end], coarse.weights[end] = other, float32(weight)
				end++
			}
		}
		coarse.ends[c], w.count = end, 0
	})
	for c, end := range coarse.ends {
		coarse.arcs += end - coarse.starts[c]
	}
	return coarse
}
