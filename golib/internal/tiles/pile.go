package tiles

// One thread's store of edges, in runs that each belong to one row: the earlier end of all its edges.
//
// A probe's edges to later lanes are such a run as they come. Those to earlier lanes wait in a short queue for
// each lane, until that is full or the tile is done.
//
// An edge is one word, with the later row above the overlap. An overlap that does not fit is the sum of several words.
// A word stands for the later twins of its row as well.

import (
	"math/bits"

	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	// Blocks of words grow from the first size to the second, which is one huge page.
	smallestBlock, largestBlock = 1 << 9, 1 << blockBits
	blockBits                   = 19
	queueLength                 = 64

	// A run is, from the high bits down, its row, its length, its block and its place there.
	lengthShift, rowShift = 32, 41
	mostBlocks            = 1 << (lengthShift - blockBits)
	mostRows              = 1 << (64 - rowShift)
	// A word takes 4 bytes, and 4 more in the sink. A run takes 8, and 8 more once it is sorted.
	edgeBytes, runBytes = 8, 16
)

type pile struct {
	*wave
	words    []uint32 // the block that is being filled
	block    uint64   // its number, shifted as in a run
	size     int      // of all its blocks
	runs     []uint64
	unbilled int // bytes
	queues   [][queueLength]uint32
	queued   [simd.TileLanes]uint8
	_        [64]byte // keeps other threads' writes off this cache line
}

// add stores the edges of a probe of the given size. It spoils the overlaps.
func (p *pile) add(row, size int32, all []lane, lanes []uint8, overlaps []int32) {
	if p.later != nil {
		for k, lane := range lanes {
			first, second := min(row, all[lane].row), max(row, all[lane].row)
			p.owe(edgeBytes * int(p.copies[second]-1))
			if p.later[first] >= 0 && int(second) < p.to { // some twins of the first may come after the second
				p.addOne(second, first, overlaps[k])
			}
		}
	}
	if most := int32(1)<<p.shift - 1; size > most {
		for k, lane := range lanes {
			if overlaps[k] > most {
				p.addOne(min(row, all[lane].row), max(row, all[lane].row), overlaps[k]-most)
				overlaps[k] = most
			}
		}
	}
	p.addFitting(row, all, lanes, overlaps)
}

// addOne stores an edge in runs of its own.
func (p *pile) addOne(row, neighbor, overlap int32) {
	if p.later != nil {
		p.owe(edgeBytes * int(p.copies[neighbor]))
	}
	for most := int32(1)<<p.shift - 1; overlap > 0; overlap -= most {
		p.begin(row, 1)[0] = uint32(neighbor<<p.shift | min(overlap, most))
	}
}

func (p *pile) addFitting(row int32, all []lane, lanes []uint8, overlaps []int32) {
	k, shift, queues := 0, p.shift&31, (*[simd.TileLanes][queueLength]uint32)(p.queues)
	for overlaps = overlaps[:len(lanes)]; k < len(lanes) && all[lanes[k]].row < row; k++ {
		lane := lanes[k]
		n := p.queued[lane]
		queues[lane][n%queueLength], p.queued[lane] = uint32(row<<shift|overlaps[k]), n+1
		if n+1 == queueLength {
			p.flush(all, lane)
		}
	}
	if k < len(lanes) {
		lanes, overlaps = lanes[k:], overlaps[k:]
		run := p.begin(row, len(lanes))[:len(lanes)]
		for k, lane := range lanes {
			run[k] = uint32(all[lane].row<<shift | overlaps[k])
		}
	}
}

func (p *pile) flush(all []lane, lane uint8) {
	if n := int(p.queued[lane]); n > 0 {
		copy(p.begin(all[lane].row, n), p.queues[lane][:n])
		p.queued[lane] = 0
	}
}

// begin makes room for a run of n words.
func (p *pile) begin(row int32, n int) []uint32 {
	if len(p.words)+n > cap(p.words) {
		size := min(p.mostBlock, max(smallestBlock, 1<<bits.Len(uint(p.size))))
		p.words, p.block = p.newBlock(size)
		p.size += size
	}
	if len(p.runs) == cap(p.runs) {
		p.runs = job.Grow(p.job, p.runs, len(p.runs), max(len(p.runs)+1, smallestBlock))[:len(p.runs)]
	}
	p.owe(edgeBytes*n + runBytes)
	filled := len(p.words)
	p.words, p.runs = p.words[:filled+n], append(p.runs, uint64(row)<<rowShift|uint64(n)<<lengthShift|p.block|uint64(filled))
	return p.words[filled:]
}

// owe bills the wave now and then, since all threads share its count.
func (p *pile) owe(bytes int) {
	if p.unbilled += bytes; p.unbilled >= p.mostBlock {
		p.bill()
	}
}

func (p *pile) bill() {
	p.bytes.Add(int64(p.unbilled))
	p.unbilled = 0
}
