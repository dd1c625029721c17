// Package twins finds the rows that have the same nodes. It hashes them, in time linear in the input.
package twins

import (
	"math/bits"
	"slices"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Links joins each row to its nearest twins, as in rows.Plan.
type Links struct{ Earlier, Later []int32 }

// Free releases the links.
func (l *Links) Free(j *job.Job) { job.Free(j, l.Earlier, l.Later) }

// Find looks among m rows, whose nodes may come in two parts. It skips a row for which nodes gives none.
// Twins must also be equal in size, which a caller who has dropped some nodes can use for the sizes before that.
func Find(j *job.Job, m, incidences int, nodes func(i int) (some, others []int32), size func(i int) int32) *Links {
	const skipped = 0 // no other hash is even
	areTwins := func(a, b int) bool {
		someOfA, othersOfA := nodes(a)
		someOfB, othersOfB := nodes(b)
		return size(a) == size(b) && slices.Equal(someOfA, someOfB) && slices.Equal(othersOfA, othersOfB)
	}
	hashes, earlier, later := job.Make[uint32](j, m), job.Make[int32](j, m), job.Make[int32](j, m)
	defer job.Free(j, hashes)
	j.Range(m, int64(incidences+8*m), func(from, to int) {
		for i := from; i < to; i++ {
			hashes[i], earlier[i], later[i] = skipped, -1, -1
			if some, others := nodes(i); len(some)+len(others) > 0 {
				hashes[i] = uint32(hash(hash(uint64(size(i))<<32, some), others)>>32) | 1
			}
		}
	})
	// Each part takes one range of hashes. So twins meet in one table, and no two parts write the same element.
	parts := min(j.Parts(16*int64(m)), 16)
	j.Parallel(parts, func(part int) {
		isMine := func(i int) bool { return hashes[i] != skipped && int(uint64(hashes[i])*uint64(parts)>>32) == part }
		count := 0
		for i := range hashes {
			count += bit.Of(isMine(i))
		}
		latest := job.Filled[int32](j, 2<<bits.Len(uint(count)), -1) // a hash table, with the last row so far of each kind
		defer job.Free(j, latest)
		for i := range hashes {
			if !isMine(i) {
				continue
			}
			j.Poll()
			slot := int(hashes[i]>>1) & (len(latest) - 1)
			for ; latest[slot] >= 0; slot = (slot + 1) & (len(latest) - 1) {
				if twin := latest[slot]; hashes[twin] == hashes[i] && areTwins(int(twin), i) {
					earlier[i], later[twin] = twin, int32(i)
					break
				}
			}
			latest[slot] = int32(i)
		}
	})
	return &Links{earlier, later}
}

func hash(state uint64, nodes []int32) uint64 {
	for _, v := range nodes {
		state += bit.Scramble(v)
	}
	return bit.Spread(state)
}
