package overlap

// The sieve finds the pairs that may share s masked nodes, without counting.
//
// Order a row's masked nodes from the most frequent to the rarest. If two rows share s of them, the
// rarest common one, v, has s-1 common nodes before it in both rows. So:
//
//   - A row need not be listed under its first s-1 nodes, which have the longest lists.
//   - Its entry under v carries a signature: bit (rank mod 128) of each node before v. If c of those
//     nodes fell on a bit already set, the s-1 common nodes still cover s-1-c bits. That holds for the
//     c of either row, so a pair whose signatures share fewer bits than either needs is not the pair.
//
// The two rows may each have their own s. No pair that reaches both is lost. With at most 128 masked nodes c is 0, and no false pair passes either.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	maskBits = simd.SignatureBits
	// postingBytes is the size of one entry: row, signature and need.
	postingBytes = 4 + maskBits/8 + 1
)

type mask = simd.Signature

// sieve has a list for each masked node, laid out as in index.
type sieve struct {
	sets     *hypergraph.CSR // ranks of the masked nodes, ascending in each row
	needs                    // it finds the pairs that reach those of both rows
	starts   []int64
	postings simd.Postings
	pairs    int64 // of entries that share a list
}

func newSieve(j *job.Job, sets *hypergraph.CSR, least needs) *sieve {
	x := &sieve{sets: sets, needs: least}
	parts := hypergraph.KeyedParts(j, len(sets.Members), sets.Columns)
	// Lists descend, so the first part takes the last rows.
	cuts := sets.Hypergraph().Cuts(parts)
	slices.Reverse(cuts)
	placed := hypergraph.CountKeys(j, parts, sets.Columns, func(part int, counts []int64) {
		for i := cuts[part+1]; i < cuts[part]; i++ {
			j.Poll()
			for _, v := range posted(sets.Row(i), least.of(i)) {
				counts[v]++
			}
		}
	})
	defer placed.Free(j)
	x.starts = placed.Lay(j, 1)
	n := int(x.starts[sets.Columns]) + simd.Slack
	x.postings = simd.Postings{Rows: job.Make[int32](j, n), Low: job.Make[uint64](j, n), High: job.Make[uint64](j, n), Need: job.Make[uint8](j, n)}
	j.Strides(0, sets.Columns, func(from, to int) {
		for v := from; v < to; v++ {
			end := x.starts[v+1] - 1
			x.postings.Rows[end], x.pairs = -1, hypergraph.AddPairs(x.pairs, end-x.starts[v])
		}
	})
	j.Parallel(parts, func(part int) {
		for i := cuts[part] - 1; i >= cuts[part+1]; i-- {
			j.Poll()
			x.post(i, placed.Next[part])
		}
	})
	return x
}

// posted is the nodes under which a row is listed.
func posted(row []int32, s int) []int32 { return row[min(s-1, len(row)):] }

func (x *sieve) post(i int, next []int64) {
	row, p, s := x.sets.Row(i), &x.postings, x.of(i)
	if len(row) < s {
		return
	}
	signature := simd.SignatureOf(row[:s-1])
	for k := s - 1; k < len(row); k++ {
		at := next[row[k]]
		next[row[k]]++
		p.Rows[at], p.Low[at], p.High[at], p.Need[at] = int32(i), signature.Low, signature.High, uint8(signature.Needed(s-1, k))
		signature = signature.With(row[k])
	}
}

func (x *sieve) load(i int) int64 {
	return listed(posted(x.sets.Row(i), x.of(i)), x.starts)
}

func (x *sieve) entries() int64 { return x.starts[x.sets.Columns] - int64(x.sets.Columns) }

func (x *sieve) free(j *job.Job) {
	job.Free(j, x.starts)
	job.Free(j, x.postings.Rows)
	job.Free(j, x.postings.Low, x.postings.High)
	job.Free(j, x.postings.Need)
}

// sift puts the rows that pass the sieve in w.found, in no order and with repeats.
func (x *sieve) sift(w *scratch, i int) []int32 {
	row, s := x.sets.Row(i), x.of(i)
	if i+1 < w.rows {
		simd.PrefetchLists(&x.postings, x.starts, posted(x.sets.Row(i+1), x.of(i+1)))
	}
	if len(row) < s {
		return w.found[:0]
	}
	signature, filled := simd.SignatureOf(row[:s-1]), 0
	for k := s - 1; k < len(row); k++ {
		if filled > 2*w.rows { // repeats must not outgrow the scratch memory
			w.job.Poll()
			filled = len(w.sorter.Sort(w.found[:filled], i))
		}
		start, end := x.starts[row[k]], x.starts[row[k]+1]
		probe := simd.Probe{Low: signature.Low, High: signature.High, Need: int64(signature.Needed(s-1, k)), After: int64(i)}
		passed, steps := simd.Sieve(&x.postings, start, &probe, w.room(filled, int(end-start))[filled:])
		filled += passed
		w.work.Steps += int64(steps)
		w.effort.sifted += int64(steps)
		signature = signature.With(row[k])
	}
	w.effort.passed += int64(filled)
	return w.found[:filled]
}

func exactMasks(j *job.Job, sets *hypergraph.CSR) []mask {
	masks := job.Make[mask](j, sets.Rows())
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			masks[i] = simd.SignatureOf(sets.Row(i))
		}
	})
	return masks
}

func addMasks(masks []mask, i int, neighbors, overlaps []int32) {
	if mine := masks[i]; mine != (mask{}) {
		for k, j := range neighbors {
			overlaps[k] += int32(mine.Common(masks[j]))
		}
	}
}
