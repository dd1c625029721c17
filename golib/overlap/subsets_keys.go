package overlap

// Finding the subsets that two rows or more have in common. The keys are scattered into buckets by their highest bits,
// and one thread then matches the keys of a bucket in a hash table that fits its cache.

import (
	"math/bits"
	"sync/atomic"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/coo"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/job"
)

// A bucket of this many keys fits the second-level cache, together with its hash table.
const bucketKeyCount = 1 << 12

// sharedKeys numbers the keys that are in two rows or more. It returns the numbers in each row, in no order.
// Row i has keys[offsets[i]:offsets[i+1]], which must be distinct and well mixed. It frees keys and offsets.
func sharedKeys(j *job.Job, keys []uint64, offsets []int64) hypergraph.CSR {
	m, n := len(offsets)-1, len(keys)
	bucketBits := bits.Len(uint(min(n/bucketKeyCount+j.Threads(), postings.MostBuckets) - 1))
	hashes, rows, bucketStarts := bucketKeys(j, keys, offsets, bucketBits)
	job.Free(j, keys)
	job.Free(j, offsets)
	keyRows, numbers := job.Make[int32](j, n), job.Make[int32](j, n)
	defer job.Free(j, keyRows, numbers, rows)
	var filled, numbered atomic.Int64
	matchers := make([]matcher, j.Parts(4*int64(n)))
	j.Each(len(matchers), 1<<bucketBits, func(thread, b int) {
		from, to := bucketStarts[b], bucketStarts[b+1]
		found, distinct := matchers[thread].match(j, hashes[from:to], rows[from:to], bucketBits)
		at, first := int(filled.Add(int64(len(found))))-len(found), int32(numbered.Add(int64(distinct)))-distinct
		copy(keyRows[at:], rows[from:to][:len(found)])
		for k, number := range found {
			numbers[at+k] = first + number
		}
	})
	for _, w := range matchers {
		job.Free(j, w.slots, w.firsts, w.repeats)
	}
	job.Free(j, hashes)
	job.Free(j, bucketStarts)
	sets := hypergraph.Group(j, keyRows[:filled.Load()], numbers[:filled.Load()], m)
	sets.Columns = int(numbered.Load())
	return sets
}

// bucketKeys scatters the keys, each with its row, into buckets by their highest bits.
func bucketKeys(j *job.Job, keys []uint64, offsets []int64, bucketBits int) (hashes []uint64, rows []int32, bucketStarts []int64) {
	parts, shift := j.Parts(4*int64(len(keys))), uint(64-bucketBits)
	hashes, rows = job.Make[uint64](j, len(keys)), job.Make[int32](j, len(keys))
	layout := hypergraph.CSR{Offsets: offsets, Members: rows} // Cuts reads only the length of its members
	cuts := layout.Hypergraph().Cuts(parts)
	cursors := hypergraph.CountKeys(j, parts, 1<<bucketBits, func(part int, counts []int64) {
		j.Strides(int(offsets[cuts[part]]), int(offsets[cuts[part+1]]), func(from, to int) {
			for k := from; k < to; k++ {
				counts[keys[k]>>shift]++
			}
		})
	})
	defer cursors.Free(j)
	bucketStarts = cursors.Lay(j, 0)
	j.Parallel(parts, func(part int) {
		next, rest := cursors.Next[part], keys[offsets[cuts[part]]:]
		coo.Rows(j, offsets, cuts[part], cuts[part+1], func(keyRows []int32) {
			scatterKeys(rest, keyRows, shift, next, hashes, rows)
			rest = rest[len(keyRows):]
		})
	})
	return hashes, rows, bucketStarts
}

//go:noinline
func scatterKeys(keys []uint64, keyRows []int32, shift uint, next []int64, hashes []uint64, rows []int32) {
	rows = rows[:len(hashes)]
	for k, hash := range keys[:len(keyRows)] {
		cursor := &next[hash>>shift]
		at := *cursor
		*cursor, hashes[at], rows[at] = at+1, hash, keyRows[k]
	}
}

// matcher is one thread's scratch memory.
type matcher struct{ slots, firsts, repeats []int32 }

// match numbers from 0 the keys that occur more than once in a bucket. It returns the number for each occurrence of
// those, and moves their rows to the front of rows.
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
	// From here on, repeats holds the new number of each key at its first position, or -1 if it occurs once.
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

// findFirsts notes in firsts, for each key from position from on, where that key first occurs. It counts the occurrences
// there, in repeats. A slot of the hash table holds such a position plus one.
//
//go:noinline
func findFirsts(hashes []uint64, from int, slots []int32, shift uint, firsts, repeats []int32) {
	mask := uint64(len(slots) - 1)
	for k := from; k < len(hashes); k++ {
		hash := hashes[k]
		var first int32
		for slot := hash >> (shift & 63); ; slot++ {
			held := slots[slot&mask]
			// An empty slot is read as k itself, which always matches. That saves an unpredictable branch.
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
