package hypergraph

import (
	"slinego/golib/internal/engine/twins"
	"slinego/golib/job"
)

// Distinct lists the first of each set of identical rows, and gives each row the index of its set in that list.
// Each row's members must ascend. It takes linear time.
func (c *CSR) Distinct(j *job.Job) (firsts, places []int32) {
	j.Stage("collapse")
	nodes := func(i int) (some, others []int32) { return c.Row(i), nil }
	links := twins.Find(j, c.Rows(), len(c.Members), nodes, func(i int) int32 { return int32(c.Size(i)) })
	defer links.Free(j)
	firsts, places = job.Make[int32](j, c.Rows())[:0], job.Make[int32](j, c.Rows())
	lastEmpty := int32(-1) // Find skips the empty rows
	j.Strides(0, c.Rows(), func(from, to int) {
		for i := from; i < to; i++ {
			earlier := links.Earlier[i]
			if c.Size(i) == 0 {
				earlier, lastEmpty = lastEmpty, int32(i)
			}
			if earlier >= 0 {
				places[i] = places[earlier]
			} else {
				places[i], firsts = int32(len(firsts)), append(firsts, int32(i))
			}
		}
	})
	return firsts, places
}
