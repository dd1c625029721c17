package hypergraph

import (
	"slices"

	"slinego/golib/job"
)

// Select copies the given rows, in the given order.
func (c *CSR) Select(j *job.Job, rows []int32) CSR {
	offsets := job.Make[int64](j, len(rows)+1)
	offsets[0] = 0
	j.Strides(0, len(rows), func(from, to int) {
		for k := from; k < to; k++ {
			offsets[k+1] = offsets[k] + int64(c.Size(int(rows[k])))
		}
	})
	chosen := CSR{offsets, job.Make[int32](j, int(offsets[len(rows)])), c.Columns}
	chosen.EachRun(j, func(from, to int) {
		for k := from; k < to; k++ {
			copy(chosen.Row(k), c.Row(int(rows[k])))
		}
	})
	return chosen
}

// BySize lists the rows from the shortest to the longest, or the reverse. Ties keep their order.
func (c *CSR) BySize(j *job.Job, descending bool) []int32 {
	sizes := job.Make[int32](j, c.Rows())
	defer job.Free(j, sizes)
	for i := range sizes {
		sizes[i] = int32(c.Size(i))
	}
	return Order(j, sizes, descending)
}

// Order lists the positions of non-negative keys from the least key to the greatest, or the reverse.
// Ties keep their order. It takes time and memory linear in len(keys) plus the greatest key.
func Order(j *job.Job, keys []int32, descending bool) []int32 {
	order := job.Make[int32](j, len(keys))
	if len(keys) == 0 {
		return order
	}
	next := job.Zeros[int64](j, int(slices.Max(keys))+1)
	defer job.Free(j, next)
	Count(j, keys, next)
	position := int64(0)
	for key := range next {
		if descending {
			key = len(next) - 1 - key
		}
		next[key], position = position, position+next[key]
	}
	j.Strides(0, len(keys), func(from, to int) {
		for k := from; k < to; k++ {
			order[next[keys[k]]] = int32(k)
			next[keys[k]]++
		}
	})
	return order
}

// Identity returns 0 to n-1.
func Identity(j *job.Job, n int) []int32 {
	values := job.Make[int32](j, n)
	for k := range values {
		values[k] = int32(k)
	}
	return values
}

// Inverse returns the position of each value in a permutation.
func Inverse(j *job.Job, permutation []int32) []int32 {
	inverse := job.Make[int32](j, len(permutation))
	j.Range(len(permutation), int64(len(permutation)), func(from, to int) {
		for k := from; k < to; k++ {
			inverse[permutation[k]] = int32(k)
		}
	})
	return inverse
}

// DenseNodes returns h itself unless it has far more nodes than incidences. Then it returns a copy
// without the isolated nodes, so that tables indexed by node stay proportional to the input.
func (h *Hypergraph) DenseNodes(j *job.Job) *Hypergraph {
	const smallTable = 1 << 16
	if h.NumNodes <= smallTable+4*h.Members.Len() {
		return h
	}
	c := h.Cleaned(j)
	used := convert[int32](j, c.Members)
	defer job.Free(j, used)
	Sort(j, used)
	used = slices.Compact(used)
	j.Range(len(c.Members), 32*int64(len(c.Members)), func(from, to int) {
		for k := from; k < to; k++ {
			position, _ := slices.BinarySearch(used, c.Members[k])
			c.Members[k] = int32(position)
		}
	})
	c.Columns = len(used)
	return c.Hypergraph()
}
