// Package owners walks the members of many rows in one loop, since the end of a short loop is a mispredicted branch.
package owners

import (
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// Each calls body, in order, with the row of each member of the rows in [from, to), a short run at a time.
func Each(j *job.Job, offsets []int64, from, to int, body func(rows []int32)) {
	const atOnce = 1 << 11
	first, last, ends, row := offsets[from], offsets[to], offsets[from+1:to+1], int32(from)
	buffer := job.Make[int32](j, int(min(atOnce, last-first)))
	defer job.Free(j, buffer)
	for ; first < last; first += atOnce {
		j.Poll()
		rows := buffer[:min(atOnce, last-first)]
		ends, row = numberRows(rows, ends, first, row)
		body(rows)
	}
}

// numberRows gives the row of each member from first on, and returns the ends that it has not passed, and its last row.
//
//go:noinline
func numberRows(rows []int32, ends []int64, first int64, row int32) ([]int64, int32) {
	clear(rows)
	passed := 0
	for ; passed < len(ends) && uint(ends[passed]-first) < uint(len(rows)); passed++ {
		rows[ends[passed]-first]++
	}
	return ends[passed:], simd.Accumulate(rows, row)
}
