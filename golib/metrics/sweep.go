package metrics

// A sweep is 64 breadth-first searches at once, one to a bit (Then et al., VLDB 2015). A small frontier
// pushes its bits along its edges. When it is large, each unfinished vertex pulls them instead.

import (
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// pushCost is how many pulled edges cost as much as one pushed.
const pushCost = 3

type sweep struct {
	job               *job.Job
	graph             *Graph
	seen              []uint64
	front, next       []uint64 // zero between sweeps
	frontier, reached []int32
}

// eachBatch runs the batches on all cores. Each thread gets a zero T for each vertex to add to, and
// start makes its function for one batch. eachBatch returns what the threads added.
func eachBatch[T any](j *job.Job, g *Graph, stage string, start func(s *sweep, sums []T) func(batch)) [][]T {
	j.Stage(stage)
	cost := func(b batch) int64 {
		return g.adjacency.Offsets[b.component.to] - g.adjacency.Offsets[b.component.from]
	}
	total := int64(0)
	for _, b := range g.batches {
		total += cost(b)
	}
	j.Expect(total)
	n := len(g.weights)
	shares := make([][]T, min(j.Parts(8*total), len(g.batches)))
	runs := make([]func(batch), len(shares))
	j.Parallel(len(shares), func(thread int) {
		s := &sweep{j, g, job.Make[uint64](j, n), job.Zeros[uint64](j, n), job.Zeros[uint64](j, n),
			job.Make[int32](j, n+1), job.Make[int32](j, n+1)}
		shares[thread] = job.Zeros[T](j, n)
		runs[thread] = start(s, shares[thread])
	})
	j.Each(len(runs), len(g.batches), func(thread, k int) {
		runs[thread](g.batches[k])
		j.Advance(cost(g.batches[k]))
	})
	return shares
}

// run calls visit for each depth from 1, with the vertices reached there. Bit k of lanes[v] is set
// if v is at that depth from source k of the batch.
func (s *sweep) run(b batch, visit func(depth int, vertices []int32, lanes []uint64)) {
	adjacency := &s.graph.adjacency
	all := ^uint64(0) >> (batchSize - (b.sources.to - b.sources.from))
	clear(s.seen[b.component.from:b.component.to])
	frontier := s.frontier[:0]
	for v := b.sources.from; v < b.sources.to; v++ {
		s.front[v], frontier = 1<<(v-b.sources.from), append(frontier, v)
	}
	pullWork := adjacency.Offsets[b.component.to] - adjacency.Offsets[b.component.from]
	for depth := 1; len(frontier) > 0; depth++ {
		pushWork := int64(0)
		for _, v := range frontier {
			s.seen[v] |= s.front[v]
			degree := int64(adjacency.Size(int(v)))
			pushWork += degree
			pullWork -= degree & -int64(bit.Of(s.seen[v] == all))
		}
		var reached []int32
		if pushCost*pushWork < pullWork+int64(b.component.to-b.component.from) {
			reached = s.push(frontier)
		} else {
			reached = s.pull(b.component, all)
		}
		for _, v := range frontier {
			s.front[v] = 0
		}
		s.front, s.next, s.frontier, s.reached, frontier = s.next, s.front, s.reached, s.frontier, reached
		if len(frontier) > 0 {
			visit(depth, frontier, s.front)
		}
	}
}

func (s *sweep) push(frontier []int32) []int32 {
	seen, next, reached, count := s.seen, s.next, s.reached, 0
	for _, v := range frontier {
		s.job.Poll()
		lanes := s.front[v]
		for _, u := range s.graph.adjacency.Row(int(v)) {
			before, fresh := next[u], lanes&^seen[u]
			next[u], reached[count] = before|fresh, u
			count += bit.Of(before == 0) & bit.Of(fresh != 0)
		}
	}
	return reached[:count]
}

func (s *sweep) pull(component span, all uint64) []int32 {
	front, reached, count := s.front, s.reached, 0
	for u := component.from; u < component.to; u++ {
		lanes := s.seen[u]
		if lanes == all {
			continue
		}
		s.job.Poll()
		row := s.graph.adjacency.Row(int(u))
		for ; len(row) >= 4 && lanes != all; row = row[4:] {
			lanes |= front[row[0]] | front[row[1]] | front[row[2]] | front[row[3]]
		}
		if lanes != all {
			for _, v := range row {
				lanes |= front[v]
			}
		}
		lanes &^= s.seen[u]
		s.next[u], reached[count] = lanes, u
		count += bit.Of(lanes != 0)
	}
	return reached[:count]
}
