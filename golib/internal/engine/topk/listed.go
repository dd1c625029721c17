package topk

// Visiting the listed rows: those that the query's posting lists hold. They are taken by falling count, so the threshold
// rises early, and those with low counts are seldom reached.

import (
	"slinego/golib/internal/bit"
	"slinego/golib/internal/bitsort"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// listedRows is room to select among the wedges of a query.
type listedRows struct {
	mostWedges int // with more, scanning is faster
	bitmap     bitsort.Sorter
	selected   []int32
}

func newListedRows(j *job.Job, rows int) listedRows {
	most := rows / rowsPerVisit
	if j.Eager() {
		most = rows / 4
	}
	return listedRows{most, bitsort.New(j, most), job.Make[int32](j, most+simd.Slack)}
}

func (l *listedRows) free(j *job.Job) {
	l.bitmap.Free(j)
	job.Free(j, l.selected)
}

// atLeast lists the indexes of the bytes that are at least so high. It reads up to a whole number of words.
func (l *listedRows) atLeast(bytes []uint8, least int) []int32 {
	words := l.bitmap.Words[:(len(bytes)+63)/64]
	clear(bytes[len(bytes) : 64*len(words)])
	simd.AtLeast(bytes[:64*len(words)], uint8(least), words)
	return simd.Extract(l.bitmap.Words, l.bitmap.NonZero(0, words), l.selected)
}

// visitListed offers the rows of some wedges, unless a scan has cleared their counters. No counter is above highest.
// A row with a count of c has a wedge at each running count up to c, so those select the rows to visit.
func (s *Searcher) visitListed(wedges []int32, highest int) {
	for highest > 0 {
		most := highest + len(s.columns)
		if highest >= carryLeaves {
			most = int(s.querySize)
		}
		least := s.minOverlap(s.segments[0].smallest, 0, most) - len(s.columns)
		least = min(max(least, highest-highest/4), carryLeaves)
		if least > highest {
			break
		}
		s.visit(wedges, s.atLeast(s.running[:len(wedges)], least), int32(most))
		highest = least - 1
	}
	postings.Zero(s.counts, wedges)
}

// visit offers the rows of the selected wedges, and clears their counters. No overlap of theirs is above most.
// It goes backwards, since a posting list ends with its smallest and earliest rows.
func (s *Searcher) visit(wedges, selected []int32, most int32) {
	hopeless := int32(len(s.rows)) // no row from this one on could be kept
	for len(selected) > 0 {
		s.job.Poll()
		counts, hits, filled := s.counts, s.hits[:hitsAtOnce], 0
		for ; len(selected) > 0 && filled < len(hits); selected = selected[:len(selected)-1] {
			at := selected[len(selected)-1]
			i := wedges[at]
			count := s.withCarry(i, int32(counts[i]))
			hits[filled], counts[i], s.running[at] = simd.RowCount{Row: i, Count: count}, 0, 0
			filled += bit.Of(count > 0) & bit.Of(i < hopeless)
		}
		for k := range s.fetch(hits[:filled]) {
			r, i, overlap := &s.hitRows[k], hits[k].Row, hits[k].Count
			if n := s.numColumns[r.segment]; s.score(min(overlap+n, r.size), r.size, r.position).beats(s.worst) {
				if n > 0 {
					overlap += s.bitsOf(&s.segments[r.segment], i, s.columns[:n])
				}
				s.offer(r, overlap)
			} else if i < hopeless && s.isHopelessFrom(r, most) {
				hopeless = i
			}
		}
	}
}

// isHopelessFrom tells whether no row from r on would be kept, even with the given overlap.
func (s *Searcher) isHopelessFrom(r *row, overlap int32) bool {
	rest := s.segments[r.segment:]
	return !s.wouldKeep(overlap, rest[0].smallest, r.position) && (len(rest) == 1 || !s.wouldKeep(overlap, rest[1].smallest, 0))
}
