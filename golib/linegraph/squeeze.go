package linegraph

import (
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// links notes which rows have an edge. Each thread has its own marks.
type links struct {
	job   *job.Job
	plan  *rows.Plan
	marks [][]uint8
}

func newLinks(j *job.Job, plan *rows.Plan, threads int) *links {
	return &links{j, plan, make([][]uint8, threads)}
}

// add marks the row that each word holds from the given bit up.
func (l *links) add(thread int, words []int32, shift int) { simd.Mark(l.marksOf(thread), words, shift) }

func (l *links) marksOf(thread int) []uint8 {
	if l.marks[thread] == nil {
		l.marks[thread] = job.Zeros[uint8](l.job, l.plan.Rows())
	}
	return l.marks[thread]
}

// squeeze returns the hyperedge of each vertex, and the vertex of each linked row.
// The latter is nil if every row is its own vertex.
func (l *links) squeeze() (ids, squeezed []int32) {
	j, m := l.job, l.plan.Rows()
	ids = job.Make[int32](j, m)
	if l.plan.AllLinked {
		copy(ids, l.plan.IDs)
		return ids, nil
	}
	squeezed = job.Zeros[int32](j, m)
	for _, marks := range l.marks {
		j.Poll()
		for row, mark := range marks {
			squeezed[row] |= int32(mark)
		}
	}
	job.Free(j, l.marks...)
	vertices := int32(0)
	for row, mark := range squeezed {
		ids[vertices], squeezed[row] = l.plan.IDs[row], vertices
		vertices += mark
	}
	if int(vertices) == m {
		job.Free(j, squeezed)
		squeezed = nil
	}
	return ids[:vertices], squeezed
}
