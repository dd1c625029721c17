package overlap

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// selection is the rows of a matrix that have enough members.
type selection struct {
	rows    []int32
	members int // in all of them
	largest int // of any row, selected or not; 0 if none is
}

// selectLarge picks the rows with s members or more. offsets point into so many members.
func selectLarge[O hypergraph.Index](j *job.Job, offsets []O, members, s int) selection {
	m := len(offsets) - 1
	first, last := int(offsets[0]), int(offsets[m])
	if first < 0 || last < first || last > members {
		hypergraph.RejectChanged(j)
	}
	rows := job.Make[int32](j, min(m, (last-first)/s)+1)
	var found selection
	count := 0
	j.Strides(0, m, func(from, to int) {
		if count = pickRows(offsets[from:to+1], from, s, rows, count, &found); count < 0 {
			hypergraph.RejectChanged(j)
		}
	})
	found.rows, found.largest = rows[:count], found.largest*bit.Of(count > 0)
	return found
}

// pickRows adds to the first count of rows, and returns their new number, or -1 if the offsets fall.
//
//go:noinline
func pickRows[O hypergraph.Index](offsets []O, first, s int, rows []int32, count int, found *selection) int {
	members, largest, start := found.members, found.largest, int(offsets[0])
	for k, end := range offsets[1:] {
		size := int(end) - start
		if int(end) < start || uint(count) >= uint(len(rows)) {
			return -1
		}
		rows[count] = int32(first + k)
		isLarge := bit.Of(size >= s)
		count, members, largest, start = count+isLarge, members+size&-isLarge, max(largest, size), int(end)
	}
	found.members, found.largest = members, largest
	return count
}

// copyRows fills out with the given rows, and notes where each ends, counting from base.
func copyRows[O hypergraph.Index](j *job.Job, offsets []O, members *hypergraph.Ints, rows, out []int32, ends []int64, base int) {
	if len(rows) == len(offsets)-1 {
		first := int(offsets[0])
		for k, end := range offsets[1:] {
			ends[k] = int64(base + int(end) - first)
		}
		j.Strides(0, len(out), func(from, to int) { members.CopyTo(out[from:to], first+from) })
		return
	}
	for done, filled := 0, 0; done < len(rows); done++ {
		j.Poll()
		done, filled = copyShortRows(offsets, members.Narrow, rows, out, ends, base, done, filled)
		if done == len(rows) {
			break
		}
		from, to := int(offsets[rows[done]]), int(offsets[rows[done]+1])
		members.CopyTo(out[filled:filled+to-from], from)
		filled += to - from
		ends[done] = int64(base + filled)
	}
}

// copyShortRows goes on from rows[done] until a row is long or near an end. It copies a whole block for
// each, whose spare members the next row overwrites.
//
//go:noinline
func copyShortRows[O hypergraph.Index](offsets []O, members, rows, out []int32, ends []int64, base, done, filled int) (int, int) {
	const blockSize, rowsBetweenPolls = 16, 1 << 16
	for last := min(len(rows), done+rowsBetweenPolls); done < last; done++ {
		from, to := int(offsets[rows[done]]), int(offsets[rows[done]+1])
		if to-from > blockSize || from+blockSize > len(members) || filled+blockSize > len(out) {
			break
		}
		block := [blockSize]int32(members[from : from+blockSize])
		*(*[blockSize]int32)(out[filled : filled+blockSize]) = block
		filled += to - from
		ends[done] = int64(base + filled)
	}
	return done, filled
}
