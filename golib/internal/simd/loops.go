package simd

import "math/bits"

// ShortSort is the most values that SortShort takes.
const ShortSort = 32

// Postings are lists of rows, each descending and ended by a negative row. Every entry carries a
// 128-bit signature and the number of its bits that a partner must share. All four arrays need slack.
type Postings struct {
	Rows      []int32
	Low, High []uint64
	Need      []uint8
}

// Probe is one row's side of the test that Sieve makes.
type Probe struct {
	Low, High uint64
	Need      int64
	After     int64
}

func gatherGo(lists []int32, starts []int64, nodes []int32, after int32, out []int32, limit int) (used, filled int) {
	for used < len(nodes) && filled < limit {
		for _, row := range lists[starts[nodes[used]]:] {
			if row <= after {
				break
			}
			out[filled] = row
			filled++
		}
		used++
	}
	return used, filled
}

func atLeastGo[T uint8 | uint32](counts []T, need T, words []uint64) {
	for w := range words {
		word := uint64(0)
		for bit, count := range (*[64]T)(counts[64*w:]) {
			// The sign of the difference is the comparison, without a branch.
			word |= (uint64(need) - 1 - uint64(count)) >> 63 << (bit & 63)
		}
		words[w] = word
	}
}

func nonZeroGo(words []uint64, first int32, out []int32) (filled int) {
	for w, word := range words {
		out[filled] = first + int32(w)
		filled += int((word | -word) >> 63)
	}
	return filled
}

func drainGo(words []uint64, which []int32, out []int32) (filled int) {
	for _, w := range which {
		for word := words[w]; word != 0; word &= word - 1 {
			out[filled] = w<<6 + int32(bits.TrailingZeros64(word))
			filled++
		}
		words[w] = 0
	}
	return filled
}

func sieveGo(p *Postings, start int64, probe *Probe, out []int32) (filled, steps int) {
	rows := p.Rows[start:]
	low, high, need := p.Low[start:][:len(rows)], p.High[start:][:len(rows)], p.Need[start:][:len(rows)]
	for ; int64(rows[steps]) > probe.After; steps++ {
		shared := bits.OnesCount64(low[steps]&probe.Low) + bits.OnesCount64(high[steps]&probe.High)
		if shared >= int(probe.Need) && shared >= int(need[steps]) {
			out[filled] = rows[steps]
			filled++
		}
	}
	return filled, steps
}

func sortShortGo(values []int32) {
	for k := 1; k < len(values); k++ {
		value, place := values[k], k
		for ; place > 0 && values[place-1] > value; place-- {
			values[place] = values[place-1]
		}
		values[place] = value
	}
}

func packGo(high, low []int32, shift int, out []int32) {
	low, out = low[:len(high)], out[:len(high)]
	for k, value := range high {
		out[k] = value<<(shift&31) | low[k]
	}
}

func unpackGo(packed []int32, shift int, constant int32, constants, high, low []int32) {
	constants, high, low = constants[:len(packed)], high[:len(packed)], low[:len(packed)]
	for k, value := range packed {
		constants[k], high[k], low[k] = constant, value>>(shift&31), value&(1<<(shift&31)-1)
	}
}

func descentsGo[T int32 | int64](values []T) (descents int, largest uint64) {
	if len(values) == 0 {
		return 0, 0
	}
	previous := values[0]
	largest = uint64(previous)
	for _, value := range values[1:] {
		falls := 0
		if value <= previous {
			falls = 1
		}
		descents, largest, previous = descents+falls, max(largest, uint64(value)), value
	}
	return descents, largest
}
