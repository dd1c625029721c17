package classic

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// collector is a thread's row in the making. A hyperedge may be added twice, and in any order.
type collector struct {
	job       *job.Job
	work      rows.Work
	overlapOf []int32 // by hyperedge; zero between rows
	neighbors []int32
	overlaps  []int32
	found     int
	_         [64]byte // keeps other threads' writes off this cache line
}

func newCollector(j *job.Job, m int) collector {
	return collector{job: j, overlapOf: job.Zeros[int32](j, m), neighbors: job.Make[int32](j, m), overlaps: job.Make[int32](j, m)}
}

func (c *collector) add(hyperedge int32, overlap int) {
	if c.overlapOf[hyperedge] == 0 {
		c.neighbors[c.found] = hyperedge
		c.found++
	}
	c.overlapOf[hyperedge] = int32(overlap)
}

// finish returns the hyperedges added with an overlap of s or more, ascending.
func (c *collector) finish(s int) (neighbors, overlaps []int32) {
	neighbors = c.neighbors[:0]
	for _, hyperedge := range c.neighbors[:c.found] {
		if int(c.overlapOf[hyperedge]) >= s {
			neighbors = append(neighbors, hyperedge)
		} else {
			c.overlapOf[hyperedge] = 0
		}
	}
	hypergraph.Sort(c.job, neighbors)
	for k, hyperedge := range neighbors {
		c.overlaps[k], c.overlapOf[hyperedge] = c.overlapOf[hyperedge], 0
	}
	c.found = 0
	return neighbors, c.overlaps[:len(neighbors)]
}

// Close implements rows.Worker.
func (c *collector) Close() rows.Work {
	job.Free(c.job, c.overlapOf, c.neighbors, c.overlaps)
	return c.work
}
