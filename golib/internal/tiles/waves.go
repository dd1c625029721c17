package tiles

// Sorted rows, a wave at a time. A wave is a run of rows whose edges to later rows fit a given memory.
// The edges are piled up as they are found (pile.go), and then sorted into rows (sort.go).

import (
	"math"
	"math/bits"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"slinego/golib/job"
)

// mostWaveBytes fills half the blocks that a run can name.
const mostWaveBytes = edgeBytes * largestBlock * mostBlocks / 2

type wave struct {
	*Index
	job       *job.Job
	from, to  int
	piles     []pile // of each thread
	shift     int    // bits for an overlap in a word
	mostBlock int
	mutex     sync.Mutex
	blocks    [][]uint32
	bytes     atomic.Int64
}

// Wave finds the edges of the rows from first on, and returns where it stopped, which is last at the latest.
// It takes about so many bytes at most, unless one row needs more. Span must follow.
func (c *Crew) Wave(first, last int, bytes int64) (end int) {
	bytes = min(bytes, mostWaveBytes)
	pairs := func(end int) float64 { return c.pairsBefore(end) - c.pairsBefore(first) }
	for {
		// Aim at half the room, since the estimate is rough and a wave that overflows is done again.
		end = first + 1 + sort.Search(last-first-1, func(k int) bool { return c.bytesPerPair*pairs(first+k+2) > float64(bytes)/2 })
		if c.find(first, end, bytes); !c.stopped.Load() {
			c.bytesPerPair = max(c.bytesPerPair/4, float64(c.wave.bytes.Load())/pairs(end))
			return end
		}
		c.bytesPerPair = 2 * float64(bytes) / pairs(end)
		c.wave.free()
	}
}

// find piles up the edges whose earlier row is in [from, to), or stops if they overflow the room.
func (c *Crew) find(from, to int, room int64) {
	j := c.job
	w := &wave{Index: c.Index, job: j, from: from, to: to, piles: make([]pile, c.Threads()), shift: 31 - bits.Len(uint(c.Rows()))}
	c.wave, w.mostBlock = w, int(min(largestBlock, max(smallestBlock, room/int64(4*edgeBytes*c.Threads()))))
	for thread := range w.piles {
		w.piles[thread].wave = w
	}
	if to == from+1 {
		room = math.MaxInt64
	}
	if j.Eager() {
		w.shift = min(w.shift, 3+j.Threads())
	}
	names, inside, after, both := w.divide()
	defer job.Free(j, names, inside, after, both)
	// The larger row of a pair is in the wave, or else the smaller is.
	c.run(slices.Concat(c.tasks(both, inside), c.tasks(inside, after)), names, from, to, func(thread int, worker *worker, probes []int32) {
		p := &w.piles[thread]
		p.queues = job.Grow(j, p.queues, 0, len(p.queued))
		worker.probe(probes, func(probes []int32, k int, lanes []uint8, overlaps []int32) {
			if w.bytes.Load() > room {
				c.stopped.Store(true)
			} else {
				p.add(names[probes[k]], c.spans[probes[k]].Size, worker.lanes, lanes, overlaps)
			}
		})
		for lane := range worker.lanes {
			p.flush(worker.lanes, uint8(lane))
		}
	})
	if c.later != nil {
		for _, place := range inside {
			if row, overlap, size := names[place], c.spans[place].Size, c.sizeAt(place); c.later[row] >= 0 && c.passes(overlap, size, size) {
				w.piles[0].addOne(row, row, overlap)
			}
		}
	}
	for thread := range w.piles {
		w.piles[thread].bill()
	}
}

// divide names each place by its first row that is not before the wave. It lists the places whose name is in the wave,
// those whose name is after it, and both kinds together.
func (w *wave) divide() (names, inside, after, both []int32) {
	j, places := w.job, len(w.rowAt)
	names, both = job.Make[int32](j, places), job.Make[int32](j, min(places, w.Rows()-w.from))[:0]
	inside, after = job.Make[int32](j, min(places, w.to-w.from))[:0], job.Make[int32](j, min(places, w.Rows()-w.to))[:0]
	for place, row := range w.rowAt {
		for w.later != nil && row >= 0 && int(row) < w.from {
			row = w.later[row]
		}
		if names[place] = row; int(row) >= w.to {
			after, both = append(after, int32(place)), append(both, int32(place))
		} else if int(row) >= w.from {
			inside, both = append(inside, int32(place)), append(both, int32(place))
		}
	}
	return names, inside, after, both
}

// newBlock returns an empty block and its number, shifted as in a run.
func (w *wave) newBlock(size int) (words []uint32, number uint64) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.blocks) >= mostBlocks/4 { // small blocks must not use up the numbers
		size = largestBlock
	}
	if len(w.blocks) == mostBlocks {
		w.job.Fail(&job.MemoryError{Needed: w.bytes.Load() + 1, Budget: w.bytes.Load()})
	}
	words = job.Make[uint32](w.job, size)
	w.blocks = append(w.blocks, words)
	return words[:0], uint64(len(w.blocks)-1) << blockBits
}

func (w *wave) free() {
	job.Free(w.job, w.blocks...)
	for thread := range w.piles {
		job.Free(w.job, w.piles[thread].runs)
		job.Free(w.job, w.piles[thread].queues)
	}
}
