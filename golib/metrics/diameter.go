package metrics

// The diameter needs few searches. A double sweep gives each component a long path, and so a centre.
// Two vertices that are farther apart than the longest path so far cannot both be within half of it from the
// centre. So only the batches beyond that are searched, the outermost first.

import (
	"slices"
	"sync/atomic"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Diameter is the greatest distance within any component.
func (g *Graph) Diameter(j *job.Job) int {
	j.Stage("centre")
	depths, queue := job.Make[int32](j, len(g.weights)), job.Make[int32](j, len(g.weights))
	defer job.Free(j, depths, queue)
	var longest atomic.Int64
	longest.Store(int64(bit.Of(len(g.weights) > 0))) // twins are adjacent
	for _, component := range g.components {
		raise(&longest, int(g.centre(j, component, depths, queue)))
	}
	reach := func(b batch) int { return 2 * int(slices.Max(depths[b.sources.from:b.sources.to])) }
	fringe := *g
	fringe.batches = slices.DeleteFunc(slices.Clone(g.batches), func(b batch) bool { return int64(reach(b)) <= longest.Load() })
	slices.SortFunc(fringe.batches, func(a, b batch) int { return reach(b) - reach(a) })
	eachBatch(j, &fringe, "diameter", func(s *sweep, _ []uint8) func(batch) {
		return func(b batch) {
			if int64(reach(b)) > longest.Load() {
				s.run(b, func(depth int, _ []int32, _ []uint64) { raise(&longest, depth) })
			}
		}
	})
	return int(longest.Load())
}

// centre sets the component's depths from the middle of a long shortest path, and returns the length of that.
func (g *Graph) centre(j *job.Job, component span, depths, queue []int32) (length int32) {
	end := g.farthest(j, component, component.from, depths, queue)
	middle := g.farthest(j, component, end, depths, queue)
	for length = depths[middle]; depths[middle] > length/2; {
		neighbors := g.adjacency.Row(int(middle))
		middle = neighbors[slices.IndexFunc(neighbors, func(u int32) bool { return depths[u] < depths[middle] })]
	}
	g.farthest(j, component, middle, depths, queue)
	return length
}

// farthest sets the component's depths from source, and returns a vertex of the greatest.
func (g *Graph) farthest(j *job.Job, component span, source int32, depths, queue []int32) int32 {
	for v := component.from; v < component.to; v++ {
		depths[v] = -1
	}
	depths[source], queue = 0, append(queue[:0], source)
	for next := 0; next < len(queue); next++ {
		j.Poll()
		for _, u := range g.adjacency.Row(int(queue[next])) {
			if depths[u] < 0 {
				depths[u], queue = depths[queue[next]]+1, append(queue, u)
			}
		}
	}
	return queue[len(queue)-1]
}

func raise(most *atomic.Int64, value int) {
	for old := most.Load(); int64(value) > old && !most.CompareAndSwap(old, int64(value)); {
		old = most.Load()
	}
}
