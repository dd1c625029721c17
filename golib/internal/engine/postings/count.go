package postings

// Counting postings. Each function takes lists that simd.Gather has copied end to end, and a counter for each row.

import (
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
)

// Increment adds one to the counter of each row. It is the engine's hottest loop in Go, so it is unrolled.
//
//go:noinline
func Increment[T simd.Counter](counts []T, rows []int32) {
	k := 0
	for ; k < len(rows)-3; k += 4 {
		a, b, c, d := uint32(rows[k]), uint32(rows[k+1]), uint32(rows[k+2]), uint32(rows[k+3])
		counts[a]++
		counts[b]++
		counts[c]++
		counts[d]++
	}
	for _, row := range rows[k:] {
		counts[uint32(row)]++
	}
}

// IncrementNoting also lists in out, once each, the rows whose counters reach least.
//
//go:noinline
func IncrementNoting[T simd.Counter](counts []T, rows []int32, least T, out []int32) []int32 {
	filled := 0
	for _, row := range rows {
		count := counts[uint32(row)] + 1
		counts[uint32(row)], out[filled] = count, row
		filled += bit.Of(count == least)
	}
	return out[:filled]
}

// Zero clears the counters of some rows. It is unrolled, like Increment.
//
//go:noinline
func Zero[T simd.Counter](counts []T, rows []int32) {
	for ; len(rows) >= 4; rows = rows[4:] {
		a, b, c, d := uint32(rows[0]), uint32(rows[1]), uint32(rows[2]), uint32(rows[3])
		counts[a], counts[b], counts[c], counts[d] = 0, 0, 0, 0
	}
	for _, row := range rows {
		counts[uint32(row)] = 0
	}
}
