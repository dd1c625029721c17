package leiden

// What the three steps share: the random order, the threads, and passes over the vertices.

import (
	"math/rand/v2"
	"sort"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

type search struct {
	job        *job.Job
	random     *rand.Rand
	resolution float64
	strength   float64 // of all the vertices together
	vertices   int     // of the input
	workers    []*worker
}

// worker is what one thread writes to.
type worker struct {
	accumulator
	thread int32
	nudges []nudge
	nudged int
	_      [128]byte // keeps two workers off one cache line
}

// cost is what a vertex of this strength loses for each unit of strength in a community that it joins.
func (s *search) cost(strength int64) float64 { return s.resolution * (float64(strength) / s.strength) }

// totals adds up the strengths of each community.
func (s *search) totals(g *graph, community []int32) []int64 {
	totals := job.Zeros[int64](s.job, g.size())
	s.job.Strides(0, g.size(), func(from, to int) {
		for v := from; v < to; v++ {
			totals[community[v]] += g.strengths[v]
		}
	})
	return totals
}

// shuffled lists n vertices in random order. In a large graph it keeps short blocks together, whose rows share cache lines.
func (s *search) shuffled(n int) []int32 {
	const longestBlock, fewestBlocks = 8, 256
	length := min(longestBlock, n/fewestBlocks+1)
	blocks, order := hypergraph.Identity(s.job, (n+length-1)/length), job.Make[int32](s.job, n)[:0]
	defer job.Free(s.job, blocks)
	for left := len(blocks); left > 0; left-- {
		s.job.Poll()
		drawn := s.random.IntN(left)
		first := int(blocks[drawn]) * length
		blocks[drawn] = blocks[left-1]
		for v := first; v < min(first+length, n); v++ {
			order = append(order, int32(v))
		}
	}
	return order
}

// group lists the vertices of each of so many groups, in the given order, which it frees.
func (s *search) group(order, groupOf []int32, groups int) hypergraph.CSR {
	keys := job.Make[int32](s.job, len(order))
	defer job.Free(s.job, keys, order)
	lookUp(s.job, keys, order, groupOf)
	return hypergraph.Group(s.job, keys, order, groups)
}

// lookUp sets out[k] to table[keys[k]].
func lookUp(j *job.Job, out, keys, table []int32) {
	j.Range(len(keys), 4*int64(len(keys)), func(from, to int) {
		for k := from; k < to; k++ {
			out[k] = table[keys[k]]
		}
	})
}

// inParallel calls body on spans that cover [0, n), for the work of visiting n vertices of g.
func (s *search) inParallel(g *graph, n int, body func(w *worker, from, to int)) {
	const tasksPerThread, stepsPerTask = 8, 1 << 22
	steps := g.steps(n)
	threads := s.job.Parts(steps)
	for len(s.workers) < threads {
		s.workers = append(s.workers, &worker{accumulator: newAccumulator(s.job, s.vertices), thread: int32(len(s.workers))})
	}
	tasks := min(n, 1+tasksPerThread*(threads-1)+int(steps/stepsPerTask))
	s.job.Each(threads, tasks, func(thread, task int) {
		from, to := job.Share(n, task, tasks)
		body(s.workers[thread], from, to)
		s.job.Advance(g.steps(to - from))
	})
}

// eachGroup calls body, in parallel, on the groups of g's vertices. It may skip those that are empty.
func (s *search) eachGroup(g *graph, groups *hypergraph.CSR, body func(w *worker, group int)) {
	s.inParallel(g, g.size(), func(w *worker, from, to int) {
		group := sort.Search(groups.Rows(), func(group int) bool { return groups.Offsets[group] >= int64(from) })
		for ; groups.Offsets[group] < int64(to); group++ {
			body(w, group)
		}
	})
}

func (s *search) free() {
	for _, w := range s.workers {
		w.free(s.job)
		job.Free(s.job, w.nudges)
	}
}
