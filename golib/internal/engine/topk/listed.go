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
	cutoff     int32 // no row from this one on could be kept
}

func newListedRows(j *job.Job, rows int) listedRows {
	most := rows / rowsPerVisit
	if j.Eager() {
		most = rows / 4
	}
	return listedRows{mostWedges: most, bitmap: bitsort.New(j, most), selected: job.Make[int32](j, most+simd.Slack)}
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

// visitListed offers the rows of some wedges, unless a scan has cleared their counters. No count is above highest.
// A row with a count of c has wedges with the running counts 1 to c. So those of t or more select the rows that count t or more.
//
// Only a visit clears a row's carry. So the first round takes every count from afterCarry up, and sets no cutoff.
func (s *Searcher) visitListed(wedges []int32, highest int) {
	s.cutoff = int32(len(s.rows))
	for mayCarry := highest >= carryAt; highest > 0; {
		most := min(highest+len(s.columns), int(s.best.querySize), int(s.best.largestSize))
		least := s.best.minOverlap(s.segments[0].smallest, 0, most) - len(s.columns)
		if least > highest && !mayCarry {
			break
		}
		least = min(max(least, highest-highest/4), highest, afterCarry)
		s.visit(wedges, s.atLeast(s.running[:len(wedges)], least), int32(most))
		highest, mayCarry = least-1, false
	}
	postings.Zero(s.counts, wedges)
}

// visit offers the rows of the selected wedges, and clears their counters. No overlap of theirs is above most.
// It goes backwards, since a posting list ends with its smallest and earliest rows.
func (s *Searcher) visit(wedges, selected []int32, most int32) {
	for len(selected) > 0 {
		s.job.Poll()
		var hits []simd.RowCount
		selected, hits = s.take(wedges, selected)
		for k, r := range s.fetch(hits) {
			i := hits[k].Row
			overlap := s.takeCount(i, hits[k].Count)
			if n := s.columnsIn[r.segment]; n > 0 && s.best.beatsWorst(min(overlap+n, r.size), r.size, r.position) {
				overlap += s.columnOverlap(&s.segments[r.segment], i, s.columns[:n])
			}
			if !s.offer(r, overlap) && i < s.cutoff && most < afterCarry && s.isCutoff(r, most) {
				s.cutoff = i
			}
		}
	}
}

// take clears the counters of the last selected wedges, until it has enough hits.
func (s *Searcher) take(wedges, selected []int32) (rest []int32, hits []simd.RowCount) {
	counts, running, cutoff, k, filled := s.counts, s.running, s.cutoff, len(selected), 0
	for ; k > 0 && filled < hitsAtOnce; k-- {
		at := uint32(selected[k-1])
		if i := wedges[at]; i < cutoff {
			count := counts[uint32(i)]
			s.hits[filled&(hitsAtOnce-1)], counts[uint32(i)], running[at] = simd.RowCount{Row: i, Count: int32(count)}, 0, 0
			filled += bit.Of(count > 0)
		}
	}
	return selected[:k], s.hits[:filled]
}

// isCutoff tells whether no row from r on would be kept, even with the given overlap.
func (s *Searcher) isCutoff(r row, overlap int32) bool {
	rest := s.segments[r.segment:]
	return !s.best.couldKeep(overlap, rest[0].smallest, r.position) && (len(rest) == 1 || !s.best.couldKeep(overlap, rest[1].smallest, 0))
}
