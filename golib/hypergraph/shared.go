package hypergraph

import (
	"slices"

	"slinego/golib/job"
)

// FirstShared is the least column of both of two sorted rows, or -1 if they share none.
func (c *CSR) FirstShared(i, k int) int32 {
	for a, b := c.Row(i), c.Row(k); len(a) > 0 && len(b) > 0; {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			return a[0]
		}
	}
	return -1
}

// SharedRanks says which members are needed to list what some pairs of sorted rows share. A member has the rank r if it is
// the r-th column that one of its row's pairs shares, counting from 0, and comes no earlier in another. The others, and
// those that would have more, have the rank most.
func (c *CSR) SharedRanks(j *job.Job, src, dst []int32, most int32) []int32 {
	ranks := job.Filled(j, len(c.Members), most)
	for k, a := range src {
		j.Poll()
		small, large := int(a), int(dst[k])
		if c.Size(small) > c.Size(large) {
			small, large = large, small
		}
		rank, other := int32(0), c.Offsets[large]
		for at := c.Offsets[small]; at < c.Offsets[small+1] && rank < most; at++ {
			skipped, isShared := slices.BinarySearch(c.Members[other:c.Offsets[large+1]], c.Members[at])
			if other += int64(skipped); isShared {
				ranks[at], ranks[other] = min(ranks[at], rank), min(ranks[other], rank)
				rank++
			}
		}
	}
	return ranks
}
