package cover

// Finding the maximal sets of a family. A set that contains another must hold that one's rarest member, so only the posting
// list of that member is tried. It runs from the largest set down, and a 64-bit signature rules out most of its sets.

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// Maximality tells whether a set lies in an earlier one.
type Maximality uint8

// A set is Unknown if the search for one that contains it was given up.
const (
	Maximal Maximality = iota
	Contained
	Unknown
)

// Maximalities takes sets sorted from the largest, and compares each with at most so many others.
// Of equal sets, only the first can be Maximal.
func Maximalities(j *job.Job, sets *hypergraph.CSR, tries int) []Maximality {
	lists := sets.Transpose(j)
	defer lists.Free(j)
	signatures, maximalities := job.Zeros[uint64](j, sets.Rows()), job.Make[Maximality](j, sets.Rows())
	defer job.Free(j, signatures)
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			for _, v := range sets.Row(i) {
				signatures[i] |= 1 << (bit.Scramble(v) >> 58)
			}
		}
	})
	j.Stage("maximal sets")
	j.Expect(int64(sets.Rows()))
	j.Range(sets.Rows(), 16*int64(len(sets.Members)), func(from, to int) {
		for i := from; i < to; i++ {
			j.Poll()
			maximalities[i] = maximality(j, sets, &lists, signatures, i, tries)
		}
		j.Advance(int64(to - from))
	})
	return maximalities
}

func maximality(j *job.Job, sets, lists *hypergraph.CSR, signatures []uint64, i, tries int) Maximality {
	mine := sets.Row(i)
	if len(mine) == 0 {
		return Contained * Maximality(bit.Of(i > 0))
	}
	rarest := int64(hypergraph.MaxCount) << 32
	for _, v := range mine {
		rarest = min(rarest, int64(lists.Size(int(v)))<<32|int64(v))
	}
	others := lists.Row(int(int32(rarest)))
	for _, other := range others[:min(tries, len(others))] {
		if signatures[i]&^signatures[other] != 0 {
			continue
		}
		if int(other) == i {
			return Maximal
		}
		if j.Poll(); contains(sets.Row(int(other)), mine) {
			return Contained
		}
	}
	return Unknown
}

func contains(large, small []int32) bool {
	for _, v := range small {
		position, found := slices.BinarySearch(large, v)
		if !found {
			return false
		}
		large = large[position+1:]
	}
	return true
}
