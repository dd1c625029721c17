package linegraph

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// linkedRows notes which rows have an edge. Each thread has its own marks.
type linkedRows struct {
	job   *job.Job
	plan  *rows.Plan
	marks [][]uint8
}

func newLinkedRows(j *job.Job, plan *rows.Plan, threads int) *linkedRows {
	return &linkedRows{j, plan, make([][]uint8, threads)}
}

// add marks the row that each word holds from bit shift up.
func (l *linkedRows) add(thread int, words []int32, shift int) {
	marks := l.marksOf(thread)
	for shift &= 31; len(words) >= 4; words = words[4:] {
		a, b, c, d := uint32(words[0])>>shift, uint32(words[1])>>shift, uint32(words[2])>>shift, uint32(words[3])>>shift
		marks[a], marks[b], marks[c], marks[d] = 1, 1, 1, 1
	}
	for _, word := range words {
		marks[word>>shift] = 1
	}
}

func (l *linkedRows) marksOf(thread int) []uint8 {
	if l.marks[thread] == nil {
		l.marks[thread] = job.Zeros[uint8](l.job, l.plan.Rows())
	}
	return l.marks[thread]
}

// squeeze numbers the rows that have an edge, which are the vertices. It returns the hyperedge of each vertex, and the
// vertex of each such row. The latter is nil if every row keeps its number.
func (l *linkedRows) squeeze() (ids, squeezed []int32) {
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

// Unsqueeze makes each of so many hyperedges a vertex, linked or not, so that vertices are positions.
// The given job must own the graph.
func (g *Graph) Unsqueeze(j *job.Job, hyperedges int) {
	if len(g.IDs) == hyperedges {
		return
	}
	j.Stage("squeeze")
	j.Range(len(g.Src), int64(len(g.Src)), func(from, to int) {
		renumber(g.Src[from:to], 0, g.IDs)
		renumber(g.Dst[from:to], 0, g.IDs)
	})
	job.Free(j, g.IDs)
	g.IDs = hypergraph.Identity(j, hyperedges)
}

// renumber replaces the row that each word holds from bit shift up by its entry in numbers.
//
//go:noinline
func renumber(words []int32, shift int, numbers []int32) {
	shift &= 31
	for k, word := range words {
		row := uint32(word) >> shift
		words[k] = word + (numbers[row]-int32(row))<<shift
	}
}
