package hypergraph

import (
	"slices"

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
	numbers := numbering{kept: nodes}
	if nodes != nil {
		part.Columns = len(nodes)
	}
	// A table takes time and memory for every node, which a small part of a large hypergraph should not.
	const nodesPerStep = 16
	if nodes != nil && int64(h.NumNodes) <= nodesPerStep*steps {
		numbers.table = job.Filled[int32](j, h.NumNodes, -1)
		defer job.Free(j, numbers.table)
		for k, v := range nodes {
			numbers.table[v] = int32(k)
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
		for k := from; k < to && nodes != nil; k++ {
			size -= bit.Of(numbers.of(int32(h.Members.At(k))) < 0)
		}
		part.Offsets[row+1] = int64(size)
	})
	for row := range hyperedges {
		part.Offsets[row+1] += part.Offsets[row]
	}
	part.Members = job.Make[int32](j, int(part.Offsets[len(hyperedges)]))
	eachRow(func(row, from, _ int) {
		members := part.Row(row)
		if nodes == nil {
			h.Members.CopyTo(members, from)
			return
		}
		for k, kept := from, 0; kept < len(members); k++ {
			members[kept] = numbers.of(int32(h.Members.At(k)))
			kept += bit.Of(members[kept] >= 0)
		}
	})
	return part
}

// numbering gives each node its index among those that are kept, or -1.
type numbering struct{ kept, table []int32 }

func (n *numbering) of(node int32) int32 {
	if n.table != nil {
		return n.table[node]
	}
	return n.search(node)
}

func (n *numbering) search(node int32) int32 {
	if at, isKept := slices.BinarySearch(n.kept, node); isKept {
		return int32(at)
	}
	return -1
}
