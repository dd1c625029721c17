package hypergraph

import (
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Restrict copies some hyperedges, in the given order. Unless nodes is nil it keeps only those nodes, which must ascend, and numbers
// them from 0. It reads no other hyperedge, so h need not have been checked.
func (h *Hypergraph) Restrict(j *job.Job, hyperedges, nodes []int32) CSR {
	j.Stage("restrict")
	part := CSR{Offsets: job.Zeros[int64](j, len(hyperedges)+1), Columns: h.NumNodes}
	steps := int64(len(hyperedges))
	for _, i := range hyperedges {
		steps += int64(h.Size(int(i)))
	}
	var numbers []int32 // of each node, plus 1, or 0 if it is dropped
	if nodes != nil {
		numbers, part.Columns = job.Zeros[int32](j, h.NumNodes), len(nodes)
		defer job.Free(j, numbers)
		for k, v := range nodes {
			numbers[v] = int32(k + 1)
		}
	}
	eachRow := func(body func(row, from, to int)) {
		j.Range(len(hyperedges), steps, func(first, end int) {
			for row := first; row < end; row++ {
				from, to := h.Span(int(hyperedges[row]))
				body(row, from, to)
			}
		})
	}
	eachRow(func(row, from, to int) {
		size := to - from
		for k := from; k < to && numbers != nil; k++ {
			size -= bit.Of(numbers[h.Members.At(k)] == 0)
		}
		part.Offsets[row+1] = int64(size)
	})
	for row := range hyperedges {
		part.Offsets[row+1] += part.Offsets[row]
	}
	part.Members = job.Make[int32](j, int(part.Offsets[len(hyperedges)]))
	eachRow(func(row, from, _ int) {
		members := part.Row(row)
		if numbers == nil {
			h.Members.CopyTo(members, from)
			return
		}
		for k, kept := from, 0; kept < len(members); k++ {
			members[kept] = numbers[h.Members.At(k)] - 1
			kept += bit.Of(members[kept] >= 0)
		}
	})
	return part
}
