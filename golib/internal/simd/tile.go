package simd

// The loop of package tiles: comparing one row with 256 at once, in bit-sliced counters as in columns.go.

import "math/bits"

var probeTileRoutine = newRoutine("ProbeTile")

const (
	// TileLanes is the number of sets in a Tile.
	TileLanes = 256
	// MostTileNodes keeps the byte offset of a node's vector within 32 bits.
	MostTileNodes = 1<<27 - 1
)

// TileBits has one bit for each lane of a Tile, at its LaneBit.
type TileBits [TileLanes / 64]uint64

// AllBits has every lane.
var AllBits = TileBits{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// LaneBit is the word and the bit of a lane. The order is chosen so that the lanes ascend once the assembly has
// transposed the planes into bytes.
func LaneBit(lane uint8) (word, bit uint8) {
	position := bits.RotateLeft8(lane, 3)
	return position >> 6, position & 63
}

// TileRow is a row of Tile.Members. Rows of one Class have the same minimum overlap.
type TileRow struct {
	Start       int64
	Size, Class int32
}

// Tile is up to 256 sets, one to a lane, and the rows that can be compared with them.
type Tile struct {
	Table       []TileBits // for each node, the lanes that hold it. Nodes count from 1, and Table[0] must be AllBits
	Rows        []TileRow
	Members     []int32 // needs slack
	MinOverlaps []int32 // by class; at least 1
}

// Hit is a row that reaches its minimum overlap with Count lanes.
type Hit struct {
	Index, Count, MinOverlap int32
	depth                    int32                 // planes in high
	Lanes                    [TileLanes + 16]uint8 // ascending
	Overlaps                 [TileLanes + 8]int32
	high                     [23]TileBits // the assembly's counters from bit 8 on
}

// ProbeTile compares rows with all the lanes at once, until it has filled hits. A Hit's Index is its index in rows.
// closed is the lanes to ignore: one set for each row, or one for all. It returns the number of rows done, of hits, and
// of vectors read.
//
// Each lane counts how many more of the row's nodes it may lack. It is closed once that falls below zero, and the row
// stops when all lanes are closed. The overlap of a lane that stays open is the row's minimum overlap plus its counter.
func ProbeTile(t *Tile, rows []int32, closed []TileBits, hits []Hit) (done, filled, steps int) {
	stride := min(len(closed)-1, 1)
	closed = closed[:1+stride*max(len(rows)-1, 0)]
	if probeTileRoutine.level() < AVX2 || len(rows) == 0 {
		return probeTileGo(t, rows, closed, stride, hits)
	}
	done, filled, steps = probeTileAVX2(t, rows, &closed[0], stride, hits)
	for h := range filled {
		if hit := &hits[h]; hit.depth > 0 {
			for k, lane := range hit.Lanes[:hit.Count] {
				hit.Overlaps[k] += counterOf(hit.high[:hit.depth], lane) << 8
			}
		}
	}
	return done, filled, steps
}

func counterOf(planes []TileBits, lane uint8) (count int32) {
	word, bit := LaneBit(lane)
	for p := len(planes) - 1; p >= 0; p-- {
		count = 2*count + int32(planes[p][word&3]>>bit&1)
	}
	return count
}

func probeTileGo(t *Tile, rows []int32, closed []TileBits, stride int, hits []Hit) (done, filled, steps int) {
	var all [32]TileBits
	for ; done < len(rows) && filled < len(hits); done++ {
		row := t.Rows[rows[done]]
		minOverlap := t.MinOverlaps[row.Class]
		if row.Size < minOverlap {
			continue
		}
		planes := all[:max(3, bits.Len32(uint32(row.Size-minOverlap)))]
		var open TileBits // by lane, in plain order
		for w := range open {
			word, read := t.probeWord(t.Members[row.Start:][:row.Size], row.Size-minOverlap, w, closed[done*stride][w], planes)
			for steps += read; word != 0; word &= word - 1 {
				lane := bits.RotateLeft8(uint8(64*w+bits.TrailingZeros64(word)), -3)
				open[lane>>6] |= 1 << (lane & 63)
			}
		}
		if open == (TileBits{}) {
			continue
		}
		hit := &hits[filled]
		hit.Index, hit.Count, hit.MinOverlap, filled = int32(done), 0, minOverlap, filled+1
		for w, word := range open {
			for ; word != 0; word &= word - 1 {
				lane := uint8(64*w + bits.TrailingZeros64(word))
				hit.Lanes[hit.Count], hit.Overlaps[hit.Count] = lane, minOverlap+counterOf(planes, lane)
				hit.Count++
			}
		}
	}
	return done, filled, steps / len(TileBits{})
}

// probeWord does the 64 lanes of word w, which may each lack spare nodes. Eight nodes cost seven carry-save adders.
func (t *Tile) probeWord(nodes []int32, spare int32, w int, closed uint64, planes []TileBits) (open uint64, steps int) {
	w &= 3
	for p := range planes {
		planes[p][w] = -uint64(spare >> p & 1)
	}
	table, ones, twos, fours := t.Table, planes[0][w], planes[1][w], planes[2][w]
	var last [8]int32 // padded with node 0, which no lane lacks
	for open = ^closed; steps < len(nodes) && open != 0; steps += 8 {
		eight := &last
		if len(nodes)-steps >= 8 {
			eight = (*[8]int32)(nodes[steps:])
		} else {
			copy(last[:], nodes[steps:])
		}
		var a, b, c uint64
		ones, a = fullAdder(ones, table[eight[0]][w], table[eight[1]][w])
		ones, b = fullAdder(ones, table[eight[2]][w], table[eight[3]][w])
		twos, c = fullAdder(twos, a, b)
		ones, a = fullAdder(ones, table[eight[4]][w], table[eight[5]][w])
		ones, b = fullAdder(ones, table[eight[6]][w], table[eight[7]][w])
		twos, a = fullAdder(twos, a, b)
		fours, a = fullAdder(fours, c, a)
		borrow := ^a // the nodes that a lane holds are added, and eight are taken away
		for p := 3; p < len(planes); p++ {
			planes[p][w] ^= borrow
			borrow &= planes[p][w]
		}
		open &^= borrow
	}
	planes[0][w], planes[1][w], planes[2][w] = ones, twos, fours
	return open, steps
}

// fullAdder adds three bits in each of 64 lanes.
func fullAdder(a, b, c uint64) (sum, carry uint64) { return a ^ b ^ c, b&c | a&(b^c) }

//go:noescape
func probeTileAVX2(t *Tile, rows []int32, closed *TileBits, stride int, hits []Hit) (done, filled, steps int)
