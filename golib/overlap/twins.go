package overlap

import (
	"math/bits"
	"slices"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// twinsFromStepsPerIncidence is the work from which looking for identical rows costs little beside it.
const twinsFromStepsPerIncidence = 32

// findTwins links those of m rows that are identical after pruning, so that each is computed once. Under a
// similarity their sizes before pruning must be equal too. A row for which nodes gives none is left alone.
func findTwins(j *job.Job, m, incidences int, nodes func(i int) (some, others []int32), similar *similar) (earlier, later []int32) {
	identical := func(a, b int) bool {
		someOfA, othersOfA := nodes(a)
		someOfB, othersOfB := nodes(b)
		return similar.size(a) == similar.size(b) && slices.Equal(someOfA, someOfB) && slices.Equal(othersOfA, othersOfB)
	}
	hashes := job.Make[uint32](j, m)
	defer job.Free(j, hashes)
	earlier, later = job.Make[int32](j, m), job.Make[int32](j, m)
	j.Range(m, int64(incidences+8*m), func(from, to int) {
		for i := from; i < to; i++ {
			some, others := nodes(i)
			hashes[i], earlier[i], later[i] = uint32(hash(hash(uint64(similar.size(i))<<32, some), others)>>32)|1, -1, -1
			hashes[i] *= uint32(bit.Of(len(some)+len(others) > 0))
		}
	})
	// Each part takes one range of hashes, so twins meet in one table and no two parts write one element.
	parts := min(j.Parts(16*int64(m)), 16)
	j.Parallel(parts, func(part int) {
		mine := func(i int) bool { return hashes[i] != 0 && int(uint64(hashes[i])*uint64(parts)>>32) == part }
		count := 0
		for i := range hashes {
			count += bit.Of(mine(i))
		}
		latest := job.Filled[int32](j, 2<<bits.Len(uint(count)), -1)
		defer job.Free(j, latest)
		for i := range hashes {
			if !mine(i) {
				continue
			}
			j.Poll()
			slot := int(hashes[i]>>1) & (len(latest) - 1)
			for ; latest[slot] >= 0; slot = (slot + 1) & (len(latest) - 1) {
				if twin := latest[slot]; hashes[twin] == hashes[i] && identical(int(twin), i) {
					earlier[i], later[twin] = twin, int32(i)
					break
				}
			}
			latest[slot] = int32(i)
		}
	})
	return earlier, later
}

func hash(state uint64, nodes []int32) uint64 {
	for _, v := range nodes {
		state += bit.Scramble(v)
	}
	return bit.Spread(state)
}
