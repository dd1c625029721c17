package linegraph

import (
	"math/bits"
	"slices"
	"sync"

	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	smallestBlock, largestBlock = 1 << 12, 1 << 20 // elements
	// Each writer's last block or two outlive the writing of nearly all the result, however the rows were
	// dealt. So many bytes of budget for each word of a block keep those within a few per cent of it.
	budgetPerBlockWord = 400
)

// staging holds a span of rows until their places in the result are known.
//
// An edge takes one word, neighbour above overlap, if both fit, and two otherwise. Twins share the
// words of the row that stands for them, so their edges are written just once, to the result.
type staging struct {
	job      *job.Job
	plan     *rows.Plan
	from, to int
	shift    int // bits for the overlap; 0 if an edge takes two words
	places   []simd.Place
	writers  []writer
	mutex    sync.Mutex
	blocks   []*block

	offsets []int64 // of each row in the result, once sealed
	numbers []int32 // of each row in the result; nil if they are the rows' own
}

type block struct {
	words    []int32
	overlaps []int32 // if an edge takes two words
	filled   int
	lastRow  int
}

type writer struct {
	block *block
	id    uint32
	size  int // of all its blocks
	_     [64]byte
}

// newStaging prepares for the rows in [from, to), which will be numbered below bound.
func newStaging(j *job.Job, plan *rows.Plan, from, to, threads, bound int) *staging {
	s := &staging{job: j, plan: plan, from: from, to: to, places: job.Zeros[simd.Place](j, to-from), writers: make([]writer, threads)}
	if shift := bits.Len(uint(plan.MaxOverlap)); shift+bits.Len(uint(bound)) <= 31 {
		s.shift = shift
	}
	return s
}

// add is a rows.Sink.
func (s *staging) add(thread, row int, neighbors, overlaps []int32) {
	w, n := &s.writers[thread], len(neighbors)
	if !w.hasRoom(n) {
		s.extend(w, n)
	}
	b := w.block
	filled := b.filled
	s.places[row-s.from], b.filled = simd.Place{Block: w.id, Start: uint32(filled), Count: uint32(n)}, filled+n
	if s.plan.Later != nil {
		row = s.placeTwins(row, neighbors)
	}
	b.lastRow = max(b.lastRow, row)
	if s.shift > 0 {
		simd.PackRow(neighbors, overlaps, s.shift, b.words[filled:])
	} else {
		copy(b.words[filled:], neighbors)
		copy(b.overlaps[filled:], overlaps)
	}
}

// addShort is add for the short rows of a batch, which have no twins.
func (s *staging) addShort(thread, first int, batch []simd.ShortRow) {
	w, most := &s.writers[thread], len(batch)*simd.ShortSort
	if !w.hasRoom(most) {
		s.extend(w, most)
	}
	b := w.block
	b.filled = simd.PackShort(batch, s.shift, b.words, simd.Place{Block: w.id, Start: uint32(b.filled)}, s.places[first-s.from:])
	b.lastRow = max(b.lastRow, first+len(batch)-1)
}

// placeTwins gives each twin the end of the row's words, and returns the last of them all.
func (s *staging) placeTwins(row int, neighbors []int32) (last int) {
	at := s.places[row-s.from]
	for twin := s.plan.NextTwin(row, s.to); twin >= 0; twin = s.plan.NextTwin(twin, s.to) {
		skipped := uint32(rows.FirstAbove(neighbors, int32(twin)))
		s.places[twin-s.from] = simd.Place{Block: at.Block, Start: at.Start + skipped, Count: at.Count - skipped}
		row = twin
	}
	return row
}

// hasRoom leaves slack after the words.
func (w *writer) hasRoom(words int) bool {
	return w.block != nil && w.block.filled+words+simd.Slack <= len(w.block.words)
}

// extend gives a writer a new block. Blocks grow with the result, so that a small one stays small.
func (s *staging) extend(w *writer, words int) {
	affordable := int(min(largestBlock, s.job.Ceiling()/int64(budgetPerBlockWord*len(s.writers))))
	size := max(words+simd.Slack, smallestBlock, min(affordable, 1<<bits.Len(uint(w.size/2))))
	w.block = &block{words: job.Make[int32](s.job, size)}
	if s.shift == 0 {
		w.block.overlaps = job.Make[int32](s.job, size)
	}
	w.size += size
	s.mutex.Lock()
	defer s.mutex.Unlock()
	w.id = uint32(len(s.blocks))
	s.blocks = append(s.blocks, w.block)
}

// seal ends the adding, and renumbers the rows by numbers unless that is nil.
func (s *staging) seal(numbers []int32) {
	s.offsets, s.numbers = job.Make[int64](s.job, len(s.places)+1), numbers
	total := int64(0)
	for k, at := range s.places {
		s.offsets[k] = total
		total += int64(at.Count)
	}
	s.offsets[len(s.places)] = total
	if numbers != nil {
		s.eachPiece(func(_ int, words []int32) { simd.Renumber(words, s.shift, numbers) })
	}
}

// link shows l the two ends of every edge.
func (s *staging) link(l *links) {
	s.eachPiece(func(thread int, words []int32) { l.add(thread, words, s.shift) })
	marks := l.marksOf(0)[s.from:s.to]
	for k, at := range s.places {
		marks[k] |= uint8(bit.Of(at.Count > 0))
	}
}

// eachPiece calls body, in parallel, on runs of the staged words. A loop over those is faster than one for each row.
func (s *staging) eachPiece(body func(thread int, words []int32)) {
	const pieceWords = 1 << 15
	var pieces [][]int32
	total := int64(0)
	for _, b := range s.blocks {
		pieces, total = slices.AppendSeq(pieces, slices.Chunk(b.words[:b.filled], pieceWords)), total+int64(b.filled)
	}
	s.job.Each(min(s.job.Parts(total), len(s.writers)), len(pieces), func(thread, k int) { body(thread, pieces[k]) })
}

func (s *staging) edges() int { return int(s.offsets[len(s.places)]) }

func (s *staging) freeBefore(row int) {
	for _, b := range s.blocks {
		if b.words != nil && b.lastRow < row {
			job.Free(s.job, b.words, b.overlaps)
			b.words, b.overlaps = nil, nil
		}
	}
}

func (s *staging) free() {
	s.freeBefore(s.to)
	job.Free(s.job, s.places)
	job.Free(s.job, s.offsets)
}
