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

// SharedRanks numbers, from 0, the columns that each pair of sorted rows (src[k], dst[k]) shares. The rank of a member is the
// least number that it gets in any pair, capped at maxRank. So the members ranked below r list the first r of every pair.
func (c *CSR) SharedRanks(j *job.Job, src, dst []int32, maxRank int32) []int32 {
	ranks := job.Filled(j, len(c.Members), maxRank)
	for k, a := range src {
		j.Poll()
		small, large := int(a), int(dst[k])
		if c.Size(small) > c.Size(large) {
			small, large = large, small
		}
		rank, other := int32(0), c.Offsets[large]
		for at := c.Offsets[small]; at < c.Offsets[small+1] && rank < maxRank; at++ {
			skipped, isShared := slices.BinarySearch(c.Members[other:c.Offsets[large+1]], c.Members[at])
			if other += int64(skipped); isShared {
				ranks[at], ranks[other] = min(ranks[at], rank), min(ranks[other], rank)
				rank++
			}
		}
	}
	return ranks
}
