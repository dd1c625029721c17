package hypergraph

import "slinego/golib/job"

// Buckets is a stable counting sort shared among threads. Each part counts its keys in Next[part];
// Lay turns the counts into positions; each part then places its items and advances them.
type Buckets struct {
	Next [][]int64
}

// KeyedParts is the number of parts for a pass over items in which each part needs a table of keys.
// It keeps the tables' total size proportional to the input.
func KeyedParts(j *job.Job, items, keys int) int {
	if j.Eager() {
		return j.Threads()
	}
	return min(j.Parts(int64(items)), 2+items/(4*max(keys, 1)))
}

// CountKeys calls count for each part, in parallel, with a table of zeros to add to.
func CountKeys(j *job.Job, parts, keys int, count func(part int, counts []int64)) Buckets {
	b := Buckets{make([][]int64, parts)}
	j.Parallel(parts, func(part int) {
		b.Next[part] = job.Zeros[int64](j, keys)
		count(part, b.Next[part])
	})
	return b
}

// Layout places buckets one after another.
type Layout struct {
	Starts  []int64 // of each bucket, then the total
	Fullest int     // items in the largest bucket
	Pairs   int64   // of items that share a bucket, up to ManyPairs
}

// ManyPairs is where counts of pairs saturate, so that sums of a few of them cannot overflow.
const ManyPairs = 1 << 61

// Lay turns the counts into positions, leaving gap free places after each bucket that is not empty.
func (b Buckets) Lay(j *job.Job, gap int64) Layout {
	keys := len(b.Next[0])
	layout := Layout{Starts: job.Make[int64](j, keys+1)}
	total := int64(0)
	j.Strides(0, keys, func(from, to int) {
		tables, starts := b.Next, layout.Starts
		at, fullest, pairs := total, int64(layout.Fullest), layout.Pairs
		for key := from; key < to; key++ {
			start := at
			for _, table := range tables {
				table[key], at = at, at+table[key]
			}
			size := at - start
			starts[key], fullest, pairs = start, max(fullest, size), min(pairs+size*(size-1)>>1, ManyPairs)
			at += min(size, gap)
		}
		total, layout.Fullest, layout.Pairs = at, int(fullest), pairs
	})
	layout.Starts[keys] = total
	return layout
}

// Free returns the tables.
func (b Buckets) Free(j *job.Job) { job.Free(j, b.Next...) }

// Count adds one to counts for each key.
func Count(j *job.Job, keys []int32, counts []int64) {
	j.Strides(0, len(keys), func(from, to int) {
		for _, key := range keys[from:to] {
			counts[key]++
		}
	})
}
