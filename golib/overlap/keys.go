package overlap

import (
	"math/bits"
	"sync/atomic"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/owners"
	"slinego/golib/job"
)

// keyBucketEntries fit the second-level cache, with their hash table.
const keyBucketEntries = 1 << 12

// sharedKeys numbers the keys that are in two rows or more, and gives the numbers in each row, in no order.
// Row i has keys[offsets[i]:offsets[i+1]], all different, and spread evenly. It frees both.
func sharedKeys(j *job.Job, keys []uint64, offsets []int64) hypergraph.CSR {
	m, n := len(offsets)-1, len(keys)
	bucketBits := bits.Len(uint(min(n/keyBucketEntries+j.Threads(), mostBuckets) - 1))
	hashes, rows, regions := dealKeys(j, keys, offsets, bucketBits)
	job.Free(j, keys)
	job.Free(j, offsets)
	holders, numbers := job.Make[int32](j, n), job.Make[int32](j, n)
	defer job.Free(j, holders, numbers, rows)
	var filled, numbered atomic.Int64
	matchers := make([]matcher, j.Parts(4*int64(n)))
	j.Each(len(matchers), 1<<bucketBits, func(thread, b int) {
		from, to := regions[b], regions[b+1]
		found, distinct := matchers[thread].match(j, hashes[from:to], rows[from:to], bucketBits)
		at, first := int(filled.Add(int64(len(found))))-len(found), int32(numbered.Add(int64(distinct)))-distinct
		copy(holders[at:], rows[from:to][:len(found)])
		for k, number := range found {
			numbers[at+k] = first + number
		}
	})
	for _, w := range matchers {
		job.Free(j, w.slots, w.firsts, w.repeats)
	}
	job.Free(j, hashes)
	job.Free(j, regions)
	sets := hypergraph.Group(j, holders[:filled.Load()], numbers[:filled.Load()], m)
	sets.Columns = int(numbered.Load())
	return sets
}

// dealKeys sorts the keys by their highest bits.
func dealKeys(j *job.Job, keys []uint64, offsets []int64, bucketBits int) (hashes []uint64, rows []int32, regions []int64) {
	parts, shift := j.Parts(4*int64(len(keys))), uint(64-bucketBits)
	hashes, rows = job.Make[uint64](j, len(keys)), job.Make[int32](j, len(keys))
	layout := hypergraph.CSR{Offsets: offsets, Members: rows} // only the number of its members counts
	cuts := layout.Hypergraph().Cuts(parts)
	dealt := hypergraph.CountKeys(j, parts, 1<<bucketBits, func(part int, counts []int64) {
		j.Strides(int(offsets[cuts[part]]), int(offsets[cuts[part+1]]), func(from, to int) {
			for k := from; k < to; k++ {
				counts[keys[k]>>shift]++
			}
		})
	})
	defer dealt.Free(j)
	regions = dealt.Lay(j, 0)
	j.Parallel(parts, func(part int) {
		next, rest := dealt.Next[part], keys[offsets[cuts[part]]:]
		owners.Each(j, offsets, cuts[part], cuts[part+1], func(holders []int32) {
			scatterKeys(rest, holders, shift, next, hashes, rows)
			rest = rest[len(holders):]
		})
	})
	return hashes, rows, regions
}

//go:noinline
func scatterKeys(keys []uint64, holders []int32, shift uint, next []int64, hashes []uint64, rows []int32) {
	rows = rows[:len(hashes)]
	for k, hash := range keys[:len(holders)] {
		cursor := &next[hash>>shift]
		at := *cursor
		*cursor, hashes[at], rows[at] = at+1, hash, holders[k]
	}
}

// matcher is one thread's scratch memory.
type matcher struct{ slots, firsts, repeats []int32 }

// match moves to the front the rows whose hash is not alone in the bucket, and numbers those hashes from 0.
func (w *matcher) match(j *job.Job, hashes []uint64, rows []int32, bucketBits int) (numbers []int32, distinct int32) {
	n := len(hashes)
	slotBits := bits.Len(uint(n)) + 2
	w.slots, w.firsts, w.repeats = job.Grow(j, w.slots, 0, 1<<slotBits), job.Grow(j, w.firsts, 0, n), job.Grow(j, w.repeats, 0, n)
	slots, firsts, repeats := w.slots[:1<<slotBits], w.firsts[:n], w.repeats[:n]
	clear(slots)
	clear(repeats)
	j.Strides(0, n, func(from, to int) {
		findFirsts(hashes[:to], from, slots, uint(64-bucketBits-slotBits), firsts, repeats)
	})
	// From here on, repeats holds the number of each first hash, or -1 if it is alone.
	for k, count := range repeats {
		isShared := int32(bit.Of(count > 1))
		repeats[k], distinct = distinct|(isShared-1), distinct+isShared
	}
	kept := 0
	for k, first := range firsts {
		number := repeats[first]
		rows[kept], firsts[kept] = rows[k], number
		kept += bit.Of(number >= 0)
	}
	return firsts[:kept], distinct
}

// findFirsts notes, for each hash from the given one on, the first that equals it. A slot holds one more than that.
//
//go:noinline
func findFirsts(hashes []uint64, from int, slots []int32, shift uint, firsts, repeats []int32) {
	mask := uint64(len(slots) - 1)
	for k := from; k < len(hashes); k++ {
		hash := hashes[k]
		var first int32
		for slot := hash >> (shift & 63); ; slot++ {
			held := slots[slot&mask]
			// An empty slot stands for this hash itself, which saves a branch that cannot be predicted.
			first = held - 1 + int32(k+1)&-int32(bit.Of(held == 0))
			if hashes[first] == hash {
				slots[slot&mask] = first + 1
				break
			}
		}
		firsts[k] = first
		repeats[first]++
	}
}
