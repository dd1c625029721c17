package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"slinego/golib/internal/bit"
)

// someOffsets has n rows, and now and then an empty one, or one offset that is wrong.
func someOffsets[O Index](random *rand.Rand, n int) (offsets []O, members int) {
	offsets = []O{0}
	for range n {
		members += bit.Of(random.IntN(40) > 0) * (1 + random.IntN(300)>>random.IntN(9))
		offsets = append(offsets, O(members))
	}
	if random.IntN(3) == 0 {
		wrong := [...]int64{-1, 0, int64(members + 1), 1<<31 - 1, -1 << 31, 1<<32 + 5, -1 << 63}
		offsets[random.IntN(n+1)] = O(wrong[random.IntN(len(wrong))])
	}
	return offsets, members
}

func TestOffsets(t *testing.T) {
	agree(t, readOffsets[int32])
	agree(t, readOffsets[int64])
}

func readOffsets[O Index](random *rand.Rand, n int) (answer []int) {
	offsets, count := someOffsets[O](random, n)
	members := slices.Clip(draw(count, func() int32 { return random.Int32N(9) - 1 }))
	picked := Picked{Rows: make([]int32, 0, n+1-random.IntN(2)*random.IntN(n+1))}
	if Pick(&picked, offsets, 5, 1+random.IntN(8)) {
		answer = append(answer, picked.Members, picked.Largest)
		for _, row := range picked.Rows {
			answer = append(answer, int(row))
		}
	}
	// What lies past the room shows a write beyond it.
	rows, ends, room := draw(n/4, func() int32 { return random.Int32N(int32(n)) }), make([]int64, n), random.IntN(count+1)
	out := make([]int32, room+Slack)
	if done := CopyRows(offsets, members, rows, out[:room], ends, 7); done > 0 {
		for _, v := range slices.Concat(out[:ends[done-1]-7], out[room:]) {
			answer = append(answer, int(v))
		}
	}
	for _, end := range ends {
		answer = append(answer, int(end))
	}
	return append(answer, Seams(offsets, members))
}

func TestAccumulateAndPrepend(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		rows, starts, lists := draw(n+1, func() int32 { return random.Int32N(4) }), []int64{int64(n), int64(2 * n)}, make([]int32, 2*n+1)
		last := Accumulate(rows[:n], 9)
		Prepend(draw(n, func() int32 { return random.Int32N(2) }), rows, starts, lists)
		return slices.Concat(rows, lists, []int32{last, int32(starts[0]), int32(starts[1])})
	})
}

func TestSparseCounting(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		steps := draw(n, func() int32 { return random.Int32N(130) >> random.IntN(6) })
		counts, words, found, values := make([]uint8, 130), make([]uint64, 3), make([]int32, n+1), make([]int32, n+1)
		found = found[:TallyReaching(counts, steps, uint8(1+random.IntN(4)), found)]
		Reset(counts, steps[:n/8])
		TallyMarking(counts, steps[n/2:], words)
		LookUp(counts, steps, values)
		marked := make([]int32, 130)
		return slices.Concat(found, values, marked[:drainGo(words, []int32{0, 1, 2}, marked)])
	})
}

func TestPlacedRows(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		shift, room := 1+random.IntN(20), random.IntN(20*n+1)
		u := Unpacking{Blocks: [][]int32{nil, make([]int32, 140*n+Slack)}, Shift: shift, Filled: random.IntN(3)}
		filled := 0
		places := draw(n, func() Place {
			count := random.IntN(140) >> random.IntN(9)
			if count == 0 {
				return Place{}
			}
			high := draw(count, func() int32 { return random.Int32() >> shift })
			PackRow(high[:count:count+random.IntN(9)], draw(count, func() int32 { return random.Int32N(1 << shift) }), shift, u.Blocks[1][filled:])
			filled += count
			return Place{1, uint32(filled - count), uint32(count)}
		})
		if n%2 == 0 {
			u.Numbers = draw(n+3, random.Int32)
		}
		out := make([]int32, 3*(room+3))
		u.Constants, u.High, u.Low = out[:room+2], out[room+3:][:room+2], out[2*(room+3):][:room+2]
		done := u.Short(places, 3)
		return slices.Concat(u.Constants[:u.Filled], u.High[:u.Filled], u.Low[:u.Filled], []int32{int32(done), out[room+2], out[len(out)-1]})
	})
}

func TestSketchesKeepEveryPairThatReachesS(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []uint64 {
		rows := draw(5, func() []int32 {
			row := draw(random.IntN(4*n+1), func() int32 { return random.Int32N(3000) >> random.IntN(6) })
			slices.Sort(row)
			return slices.Compact(row)
		})
		sketches, s := make([]Sketch, len(rows)), 1+random.IntN(n+1)
		for k, row := range rows {
			sketches[k].Draw(row)
		}
		pairs := draw(n%30, func() uint64 { return random.Uint64N(5)<<32 | random.Uint64N(5) })
		all := slices.Clone(pairs)
		pairs = pairs[:KeepPossible(sketches, pairs, s)]
		for _, pair := range all {
			common := 0
			for _, v := range rows[pair>>32] {
				common += bit.Of(slices.Contains(rows[uint32(pair)], v))
			}
			if common >= s && !slices.Contains(pairs, pair) {
				t.Fatalf("%v lost a pair with %d nodes in common, at s = %d", Active, common, s)
			}
		}
		return pairs
	})
}

func TestPackShort(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		shift := 1 + random.IntN(20)
		rows := draw(n%9, func() ShortRow {
			return ShortRow{
				Neighbors: [ShortSort]int32(draw(ShortSort, func() int32 { return random.Int32() >> shift })),
				Overlaps:  [ShortSort]int32(draw(ShortSort, func() int32 { return random.Int32N(1 << shift) })),
				Size:      random.Int32N(ShortSort+2) - 1,
			}
		})
		block, places := make([]int32, 3+len(rows)*ShortSort+1), make([]Place, len(rows)+1)
		block = block[:PackShort(rows, shift, block, Place{Block: 5, Start: 3}, places)]
		for _, at := range places {
			block = append(block, int32(at.Block), int32(at.Start), int32(at.Count))
		}
		return block
	})
}

func TestSlots(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		rows, slots := draw(n, random.Int32), draw(1<<random.IntN(7), func() uint16 { return uint16(random.IntN(2) * 40_000) })
		TallySlots(slots, rows)
		return rows[:KeepSlots(slots, rows, uint16(1+random.IntN(5)+random.IntN(2)*40_000))]
	})
}

func TestWithin(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		rows, out, from := draw(n+1, random.Int32), make([]int32, n+1), random.Int32N(9)
		kept := Within(draw(n, func() int32 { return random.Int32N(12) }), rows, from, from+random.Int32N(9), out)
		return slices.Concat(out[:kept], rows[:kept], out[n:], rows[n:])
	})
}

func TestProbeTileEqualsCounting(t *testing.T) {
	defer func(saved Level) { Active = saved }(Active)
	for trial := range 200 {
		random := rand.New(rand.NewPCG(uint64(trial), 0))
		tile, closed := someTile(random)
		var rows, want []int32
		for k, row := range tile.Rows {
			rows = append(rows, int32(k))
			for lane := range TileLanes {
				word, place := LaneBit(uint8(lane))
				overlap := int32(0)
				for _, v := range tile.Members[row.Start:][:row.Size] {
					overlap += int32(tile.Table[v][word] >> place & 1)
				}
				if overlap >= tile.Needs[row.Class] && closed[k%len(closed)][word]>>place&1 == 0 {
					want = append(want, int32(k), int32(lane), overlap)
				}
			}
		}
		for _, Active = range Levels() {
			var got []int32
			for first, hits := 0, make([]Hit, 1+trial%3); first < len(rows); {
				done, filled, _ := ProbeTile(tile, rows[first:], closed[first%len(closed):], hits)
				for _, hit := range hits[:filled] {
					for k, lane := range hit.Lanes[:hit.Count] {
						got = append(got, int32(first)+hit.Index, int32(lane), hit.Overlaps[k])
					}
				}
				first += done
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%v, trial %d: got %d numbers, want %d", Active, trial, len(got), len(want))
			}
		}
	}
}

// someTile has rows around the lengths at which counters borrow, and needs around their mean overlaps.
func someTile(random *rand.Rand) (tile *Tile, closed []TileBits) {
	someBits := func() TileBits {
		return TileBits{^sparseWord(random), sparseWord(random), random.Uint64(), sparseWord(random)}
	}
	tile = &Tile{Table: append([]TileBits{AllBits}, draw(40, someBits)...)}
	for class := range int32(12) {
		size := 1 + random.Int32N([...]int32{8, 20, 70, 270, 530, 1100}[random.IntN(6)])
		tile.Rows = append(tile.Rows, TileRow{int64(len(tile.Members)), size, class})
		tile.Members = append(tile.Members, draw(int(size), func() int32 { return 1 + random.Int32N(40) })...)
		tile.Needs = append(tile.Needs, 1+random.Int32N(size+1))
	}
	tile.Members = append(tile.Members, draw(Slack, random.Int32)...)
	return tile, draw(1+random.IntN(2)*(len(tile.Rows)-1), someBits)
}

func TestCountSmaller(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []int32 {
		values, counts := draw(n, func() int32 { return random.Int32() >> random.IntN(32) }), make([]int32, n+Slack)
		CountSmaller(values, counts)
		return counts[:n]
	})
}
