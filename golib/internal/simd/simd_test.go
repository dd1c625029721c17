package simd

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// agree checks that run gives the same answer at every level, for lengths around the vector widths.
func agree[T comparable](t *testing.T, run func(random *rand.Rand, n int) []T) {
	t.Helper()
	defer func(saved Level) { Active = saved }(Active)
	for trial := range 5 * 140 {
		var want []T
		for _, Active = range Levels() {
			got := run(rand.New(rand.NewPCG(uint64(trial), 0)), trial%140)
			if Active == Go {
				want = got
			} else if !slices.Equal(got, want) {
				t.Fatalf("%v, trial %d:\n got %v\nwant %v", Active, trial, got, want)
			}
		}
	}
}

func draw[T any](n int, value func() T) []T {
	values := make([]T, n+Slack)[:n]
	for k := range values {
		values[k] = value()
	}
	return values
}

// descendingLists returns lists of up to n rows below 3n, followed by slack.
func descendingLists(random *rand.Rand, count, n int) (lists []int32, starts []int64) {
	for range count {
		starts = append(starts, int64(len(lists)))
		for row := 3*n - 1 - random.IntN(3); row >= 0; row -= 1 + random.IntN(5) {
			lists = append(lists, int32(row))
		}
		lists = append(lists, -1)
	}
	return append(lists, draw(Slack, random.Int32)...), starts
}

func sparseWord(random *rand.Rand) uint64 {
	word := ^uint64(0)
	for range random.IntN(9) {
		word &= random.Uint64()
	}
	return word
}

func TestGather(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		lists, starts := descendingLists(random, 4, n)
		nodes := draw(random.IntN(30), func() int32 { return random.Int32N(4) })
		out := make([]int32, 90*n+Slack)
		used, filled := Gather(lists, starts, nodes, random.Int32N(int32(3*n+1)), out, random.IntN(4*n+1))
		return append(out[:filled], int32(used))
	})
}

func TestAtLeast(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []uint64 {
		n %= 5
		words := make([]uint64, 2*n)
		AtLeast(draw(64*n, func() uint8 { return uint8(random.Uint32()) }), uint8(1+random.IntN(255)), words[:n])
		AtLeast(draw(64*n, func() uint32 { return random.Uint32N(70000) }), 1+random.Uint32N(70000), words[n:])
		return words
	})
}

func TestNonZeroAndExtract(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		words := draw(n+3, func() uint64 { return sparseWord(random) })
		which, out := make([]int32, n+Slack), make([]int32, 64*n+Slack)
		which = which[:NonZero(words[3:], 3, which)]
		out = Extract(words, which, out)
		if slices.ContainsFunc(words[3:], func(word uint64) bool { return word != 0 }) {
			t.Fatalf("%v left bits behind", Active)
		}
		return append(out, which...)
	})
}

func TestSortShort(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		n %= ShortWedges + 1
		shift := random.IntN(30)
		values := draw(n+1, func() int32 { return random.Int32() >> shift })
		if SortShort(values[:n]); !slices.IsSorted(values[:n]) {
			t.Fatalf("%v: %v", Active, values)
		}
		return values
	})
}

// Powers of two add up exactly in any order.
func TestLanes(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []float64 {
		table := draw(6, func() Lanes { return Lanes(draw(Width, func() float64 { return float64(int(1) << random.IntN(8)) })) })
		SumRows(table, draw(n, func() int32 { return random.Int32N(5) }), &table[5])
		SubtractRows(table, draw(n, func() int32 { return random.Int32N(5) }), draw(n, func() int32 { return random.Int32N(9) }), &table[5])
		SetLanes(&table[0], &table[5], uint16(random.Uint32()), 3)
		total := Dependencies(&table[1], &table[2], &table[3], &table[4], uint16(random.Uint32()), 7, 5)
		return slices.Concat(table[0][:], table[1][:], table[5][:], []float64{total})
	})
}

func TestFrontiers(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) (all []uint64) {
		n++
		some := func() (b SourceSet) {
			for k, kind := 0, random.IntN(4); k < len(b); k++ {
				b[k] = [...]uint64{0, sparseWord(random), ^sparseWord(random), ^uint64(0)}[kind]
			}
			return b
		}
		row, offsets := func() int32 { return random.Int32N(int32(n)) }, []int64{0}
		for v := range n {
			offsets = append(offsets, offsets[v]+random.Int64N(11))
		}
		links, waiting := draw(int(offsets[n])+1, row), make([]int32, n)
		w := Frontier{Seen: draw(n, some), Positions: make([]int32, n), Rows: make([]int32, n+2), Arrived: make([]SourceSet, n+2)}
		record := func() {
			totals := make([]uint64, w.Count+1)
			Weigh(w.Arrived[:w.Count+1], draw(n%4, func() ExtraWeight { return ExtraWeight{random.Uint64N(8), random.Uint64(), 4} }), totals)
			for _, bits := range slices.Concat(w.Seen, w.Arrived[:w.Count+1]) {
				all = append(all, bits[:]...)
			}
			for _, v := range slices.Concat(w.Positions, w.Rows[1:w.Count+1]) {
				all = append(all, uint64(v))
			}
			all, w.Count = append(all, totals...), 0
		}
		for v := range waiting {
			waiting[v] = int32(v)
		}
		left, work := w.Pull(offsets, links, waiting, waiting)
		for _, v := range waiting[:left] {
			all = append(all, uint64(v), uint64(work))
		}
		w.MarkSeen()
		record()
		w.Push(offsets, offsets[1:], links, draw(n/4+1, row), draw(n/4+1, some))
		record()
		return all
	})
}

func TestDescents(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []uint64 {
		descents, largest := Descents(draw(n, func() int32 { return random.Int32N(300)>>random.IntN(8) - int32(n%2) }))
		return []uint64{uint64(descents), largest}
	})
}

func TestPlanes(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) (out []uint64) {
		const stride, blocks = 5, 4
		columns := draw(stride*blocks, func() Block { return Block(draw(8, func() uint64 { return sparseWord(random) })) })
		clear(columns[stride*(1+n%3):][:stride])
		chosen := draw(8+8*(n%70), func() int32 { return random.Int32N(stride) })
		threshold := 1 + random.IntN(len(chosen))
		sum := ColumnSum{chosen, stride, max(bits.Len(uint(len(chosen))), random.IntN(MaxPlanes+1)), SliceThreshold(threshold)}
		for _, column := range chosen { // the first block always has a row, as in the engine
			columns[column][0] |= 1
		}
		counts, reached := make([]Planes, blocks), make([]Block, blocks)
		AddColumns(&sum, columns, counts, reached)
		for _, block := range reached {
			out = append(out, block[:]...)
		}
		first := random.Int32N(BlockWords + 1)
		which, plain := make([]int32, len(out)+Slack), make([]int32, blocks*BlockRows+Slack)
		out = append(out, make([]uint64, Slack)...)[:len(out)]
		which = which[:NonZero(out[first:], first, which)]
		Unslice(counts, sum.Depth, out, 0, which, plain)
		bytes := make([]uint8, blocks*BlockRows)
		UnsliceBytes(counts, min(sum.Depth, 8), 0, which, bytes)
		for _, w := range which {
			for word := out[w]; word != 0; word &= word - 1 {
				if low := bytes[64*int(w)+bits.TrailingZeros64(word)]; low != uint8(plain[0]) {
					t.Fatalf("%v: count %d has the low byte %d", Active, plain[0], low)
				}
				if int(plain[0]) < threshold {
					t.Fatalf("%v: count %d is under the threshold %d", Active, plain[0], threshold)
				}
				out, plain = append(out, uint64(plain[0])), plain[1:]
			}
		}
		return out
	})
}

func TestJoinLists(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []uint64 {
		word, list, spread := func() uint64 { return sparseWord(random) }, random.Int32N(1<<TagListBits-140), 1+random.IntN(40)
		tags := draw(n, func() uint64 {
			list += int32(random.IntN(spread+1) / spread)
			return Tag(list, random.Int32(), random.IntN(129)>>random.IntN(8))
		})
		l := PostingLists{draw(n+Slack, word), draw(n+Slack, word), append(tags, slices.Repeat([]uint64{EndTag}, Slack)...)}
		out := make([]uint64, n*n+Slack)
		next, filled := JoinLists(&l, random.IntN(n/2+1), n-random.IntN(n/2+1), out, random.IntN(8*n+1))
		slices.Sort(out[:filled])
		return append(out[:filled], uint64(next))
	})
}

func TestShortRows(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) (answer []int32) {
		lists, starts := descendingLists(random, 4, n%24)
		offsets, out := []int64{0}, make([]ShortRow, random.IntN(9))
		for range out {
			offsets = append(offsets, offsets[len(offsets)-1]+random.Int64N(40)>>random.IntN(4))
		}
		nodes := slices.Clip(draw(int(offsets[len(out)]), func() int32 { return random.Int32N(4) }))
		steps := ShortRows(lists, starts, offsets, nodes, random.Int32N(int32(3*(n%24)+1)), 1+random.Int32N(4), out)
		for _, row := range out {
			size := max(row.Size, 0)
			answer = slices.Concat(answer, []int32{row.Size}, row.Neighbors[:size], row.Overlaps[:size])
		}
		return append(answer, int32(steps))
	})
}

// ascendingRows returns rows of least to least+n values below 5*(least+n).
func ascendingRows(random *rand.Rand, count, least, n int) (offsets []int64, members []int32) {
	offsets, members = []int64{0}, make([]int32, 0, 1)
	for range count {
		v := int32(-1)
		for range least + random.IntN(n+1) {
			v += 1 + random.Int32N(5)
			members = append(members, v)
		}
		offsets = append(offsets, int64(len(members)))
	}
	return offsets, members
}

func TestScatterPostings(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []Posting {
		skipped, shift := random.IntN(200)>>random.IntN(8), random.IntN(3)
		offsets, ranks := ascendingRows(random, 3, max(skipped, 1), n)
		next, postings := make([]int64, 1<<shift), make([]Posting, len(ranks)<<shift)
		for bucket := range next {
			next[bucket] = int64(bucket * len(ranks))
		}
		ScatterPostings(offsets[1:], ranks, random.Int32N(1<<31-4), skipped, shift, next, postings)
		return postings
	})
}

func TestFilterRanks(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		set := draw(5, func() RankWord { return RankWord{uint32(sparseWord(random)), random.Int32N(1 << 30)} })
		lead, keptUpTo := random.IntN(3), make([]uint16, n+1)
		values := draw(lead+n+1, func() int32 { return random.Int32N(5 * 32) })
		answer := slices.Concat(values[:FilterRanks(set, values[lead:][:n], values, keptUpTo)], values[lead+n:])
		for _, kept := range keptUpTo {
			answer = append(answer, int32(kept))
		}
		return answer
	})
}

func TestExtractCounts(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		words, counts := draw(n+1, func() uint64 { return sparseWord(random) }), draw(64*(n+1), func() uint8 { return uint8(random.Uint32()) })
		which, out, values := make([]int32, n+1+Slack), make([]int32, 64*n+2*Slack), make([]int32, 64*n+2*Slack)
		filled := ExtractCounts(words, which[:NonZero(words, 0, which)], counts, out, values)
		return slices.Concat(out[:filled], values[:filled], []int32{int32(slices.Max(words))})
	})
}

func TestProbeHomeSlotsAndMismatches(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		key := func() Key { return Key{random.Uint64N(2) << 63, random.Uint64N(2)} }
		keys, known, homes, codes, missed := draw(n, key), draw(9, key), make([]uint32, n), make([]int32, n), make([]int32, n)
		salt, slots := Key{random.Uint64(), random.Uint64()}, make([]uint32, 16)
		ProbeHomeSlots(keys, &salt, slots, homes, codes)
		for _, hash := range homes[:min(n, 2)] {
			slots[hash%16] = hash&^15 | random.Uint32N(9)
		}
		ProbeHomeSlots(keys, &salt, slots, homes, codes)
		for _, home := range homes {
			codes = append(codes, int32(home))
		}
		return append(codes, missed[:Mismatches(keys, known, codes, missed)]...)
	})
}

func TestRepel(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []float32 {
		coordinate := func() float32 { return float32(10 * random.NormFloat64()) }
		masses := draw(n, func() Mass { return Mass{coordinate(), coordinate(), float32(random.IntN(99))} })
		points := Repelled{X: [RepelLanes]float32(draw(RepelLanes, coordinate)), Y: [RepelLanes]float32(draw(RepelLanes, coordinate))}
		used := 1 + random.IntN(RepelLanes)
		Repel(&points, used, masses[:n/2])
		Repel(&points, used, masses[n/2:])
		return slices.Concat(points.ForceX[:used], points.ForceY[:used], points.Stiffness[:used])
	})
}
