package topk

import (
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/bitsort"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	// Visiting one listed row takes about as long as scanning so many rows.
	rowsPerVisit = 256
	// Checking one wedge for a carry takes about as long as scanning so many rows for those afterwards.
	rowsPerCheck = 16
	// So many wedges are gathered before they are counted, unless one list has more.
	wedgesAtOnce = 2048
	// So many hits are offered together. With more, the threshold would rise later.
	hitsAtOnce = 16
)

var listedSwitch, lateCarrySwitch = ablation.New("topk: visiting listed rows"), ablation.New("topk: scanning for carries")

// Searcher is one thread's memory for queries.
type Searcher struct {
	Steps int64 // wedges counted, and vectors read
	*Index
	best
	counters
	listedRows
	columns    []int32 // of the query's nodes, ascending
	numColumns []int32 // by segment: how many of those it has
	wedges     []int32 // the rows of the query's posting lists
	running    []uint8 // by wedge: its row's counter, just after the wedge was counted
	hits       [lanes + hitsAtOnce]simd.RowCount
	hitRows    [lanes + hitsAtOnce]row
	sorter     bitsort.Sorter
}

// NewSearcher takes its memory from the job. It needs a byte for each row.
func (x *Index) NewSearcher(j *job.Job, c Criterion) *Searcher {
	most := x.bounds[0]
	s := &Searcher{Index: x, best: newBest(j, c, most.size, most.position), counters: newCounters(j, x.segments)}
	s.numColumns, s.sorter = job.Zeros[int32](j, len(x.segments)), bitsort.New(j, int(most.columns))
	s.listedRows = newListedRows(j, len(s.counts))
	room := max(s.mostWedges, wedgesAtOnce) + int(most.postings) + simd.Slack
	s.wedges, s.running = job.Make[int32](j, room), job.Make[uint8](j, room)
	return s
}

// Free releases the searcher.
func (s *Searcher) Free() {
	job.Free(s.job, s.fractions)
	job.Free(s.job, s.matches)
	job.Free(s.job, s.counts, s.running)
	job.Free(s.job, s.carries, s.columns, s.numColumns, s.wedges)
	s.sorter.Free(s.job)
	s.listedRows.free(s.job)
}

// Search gives the matches of a query, from the best. They last until the next call. nodes are those of the query's
// that the index has, and its spare capacity is as for simd.Gather.
func (s *Searcher) Search(nodes []int32, querySize int) []Match {
	if len(nodes) < s.S || len(s.segments) == 0 {
		return nil
	}
	s.reset(int32(querySize))
	s.findColumns(nodes)
	if used, wedges := s.gather(nodes); used == len(nodes) && len(wedges) <= s.mostWedges && listedSwitch.On() {
		s.increment(wedges, s.running)
		if len(s.columns) > 0 {
			s.scanSegments(0)
		}
		s.visitListed(wedges, min(len(nodes), len(wedges)))
	} else {
		s.countLists(wedges, nodes[used:], len(nodes) >= carryFrom)
		s.scanSegments(len(nodes))
	}
	return s.ranked()
}

func (s *Searcher) findColumns(nodes []int32) {
	if len(s.ranks) == 0 {
		return
	}
	s.columns = job.Grow(s.job, s.columns[:cap(s.columns)], 0, len(nodes)+simd.Slack)
	ranks, columns, bound, n := s.ranks, s.columns, s.bounds[0].columns, 0
	for _, v := range nodes {
		rank := ranks[v]
		columns[n] = rank
		n += bit.Of(rank < bound)
	}
	s.columns, n = s.sorter.Sort(columns[:n], -1), 0
	for k := range s.segments {
		for n < len(s.columns) && s.columns[n] < s.segments[k].columns {
			n++
		}
		s.numColumns[k] = int32(n)
	}
}

// gather copies the posting lists of the first nodes end to end, and returns how many nodes that was.
func (s *Searcher) gather(nodes []int32) (used int, wedges []int32) {
	s.job.Poll()
	used, filled := simd.Gather(s.postings.Lists, s.postings.Starts, nodes, -1, s.wedges, max(s.mostWedges, wedgesAtOnce)+1)
	s.Steps += int64(filled)
	return used, s.wedges[:filled]
}

// countLists counts some wedges, and then those of the other nodes.
func (s *Searcher) countLists(wedges, nodes []int32, mayCarry bool) {
	if !mayCarry {
		for postings.Increment(s.counts, wedges); len(nodes) > 0; {
			used, wedges := s.gather(nodes)
			postings.Increment(s.counts, wedges)
			nodes = nodes[used:]
		}
		return
	}
	for s.increment(wedges, s.running); len(nodes) > 0; {
		used, wedges := s.gather(nodes[:min(len(nodes), nodesPerCarry)])
		if nodes = nodes[used:]; len(wedges) < len(s.carries)/rowsPerCheck || !lateCarrySwitch.On() {
			s.increment(wedges, s.running)
			continue
		}
		postings.Increment(s.counts, wedges)
		for k := len(s.segments) - 1; k >= 0 && s.segments[k].largest >= carryFrom; k-- {
			s.addColumns(&s.segments[k], nil) // which carries
		}
	}
}

// fetch reads the rows of some hits. It has a loop of its own, so that the cache misses overlap.
//
//go:noinline
func (s *Searcher) fetch(hits []simd.RowCount) []row {
	rows, fetched := s.rows, s.hitRows[:len(hits)]
	for k, hit := range hits {
		fetched[k] = rows[uint32(hit.Row)]
	}
	return fetched
}

// offer keeps a row and its twins, as far as they are good enough. It tells whether the row was.
func (s *Searcher) offer(r *row, overlap int32) bool {
	if !s.add(Match{r.position, overlap}, r.size) {
		return false
	}
	for twin := r.nextTwin; twin != 0 && s.add(Match{s.rows[twin].position, overlap}, r.size); {
		twin = s.rows[twin].nextTwin
	}
	return true
}
