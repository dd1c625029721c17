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
	// Checking one wedge for a carry takes about as long as sweeping so many rows for carries afterwards.
	rowsPerCheck = 16
	// So many wedges are gathered before they are counted, unless one list has more.
	wedgesAtOnce = 2048
	// So many hits are offered together. With more, the threshold would rise later.
	hitsAtOnce = 16
)

var listedSwitch, sweepSwitch = ablation.New("topk: visiting listed rows"), ablation.New("topk: sweeping for carries")

// Searcher is one thread's memory for queries.
type Searcher struct {
	Steps int64 // wedges counted, and vectors read
	*Index
	counters
	listedRows
	job         *job.Job
	best        best
	columns     []int32 // of the query's nodes, ascending
	columnsIn   []int32 // by segment: how many of those it has
	wedges      []int32 // the rows of the query's posting lists
	gatherLimit int     // no further list is copied once wedges has so many
	running     []uint8 // by wedge: its row's counter, just after the wedge was counted
	hits        [lanes + hitsAtOnce]simd.RowCount
	hitRows     [lanes + hitsAtOnce]row
	sorter      bitsort.Sorter
}

// NewSearcher takes its memory from the job.
func (x *Index) NewSearcher(j *job.Job, c Criterion) *Searcher {
	most := x.bounds[0]
	s := &Searcher{Index: x, job: j, best: newBest(j, c, most.size, most.position), counters: newCounters(j, x.segments)}
	s.columnsIn, s.sorter = job.Zeros[int32](j, len(x.segments)), bitsort.New(j, int(most.numColumns))
	s.listedRows = newListedRows(j, len(s.counts))
	s.gatherLimit = max(s.mostWedges, wedgesAtOnce) + 1
	room := s.gatherLimit - 1 + int(most.longestList) + simd.Slack
	s.wedges, s.running = job.Make[int32](j, room), job.Make[uint8](j, room)
	return s
}

// Free releases the searcher.
func (s *Searcher) Free() {
	job.Free(s.job, s.best.fractions)
	job.Free(s.job, s.best.matches)
	job.Free(s.job, s.counts, s.running)
	job.Free(s.job, s.carries, s.columns, s.columnsIn, s.wedges)
	s.sorter.Free(s.job)
	s.listedRows.free(s.job)
}

// Search gives the matches of a query, from the best. They last until the next call. nodes are the query's nodes that
// the index has. The entries up to cap(nodes) must be such nodes too, since their lists are prefetched.
func (s *Searcher) Search(nodes []int32, querySize int) []Match {
	if len(nodes) < s.best.S || len(s.segments) == 0 {
		return nil
	}
	s.best.reset(int32(querySize))
	s.findColumns(nodes)
	switch rest, wedges := s.gather(nodes, len(nodes)); {
	case len(rest) == 0 && len(wedges) <= s.mostWedges && listedSwitch.On():
		s.increment(wedges, s.running)
		if len(s.columns) > 0 {
			s.scanSegments(0)
		}
		s.visitListed(wedges, min(len(nodes), len(wedges)))
	case len(nodes) < carryAt:
		postings.Increment(s.counts, wedges)
		for len(rest) > 0 {
			rest, wedges = s.gather(rest, len(rest))
			postings.Increment(s.counts, wedges)
		}
		s.scanSegments(len(nodes))
	default:
		s.increment(wedges, s.running)
		s.countWithCarries(rest)
		s.scanSegments(len(nodes))
	}
	return s.best.ranked()
}

func (s *Searcher) findColumns(nodes []int32) {
	if len(s.ranks) == 0 {
		return
	}
	s.columns = job.Grow(s.job, s.columns[:cap(s.columns)], 0, len(nodes)+simd.Slack)
	ranks, columns, bound, n := s.ranks, s.columns, s.bounds[0].numColumns, 0
	for _, v := range nodes {
		rank := ranks[v]
		columns[n] = rank
		n += bit.Of(rank < bound)
	}
	s.columns, n = s.sorter.Sort(columns[:n], -1), 0
	for k := range s.segments {
		for n < len(s.columns) && s.columns[n] < s.segments[k].numColumns {
			n++
		}
		s.columnsIn[k] = int32(n)
	}
}

// gather copies the posting lists of the first nodes end to end, and returns the other nodes. It takes at most so many.
func (s *Searcher) gather(nodes []int32, most int) (rest, wedges []int32) {
	s.job.Poll()
	used, filled := simd.Gather(s.postings.Lists, s.postings.Starts, nodes[:min(len(nodes), most)], -1, s.wedges, s.gatherLimit)
	s.Steps += int64(filled)
	return nodes[used:], s.wedges[:filled]
}

// countWithCarries counts the posting lists of a query whose overlaps can outgrow a byte.
func (s *Searcher) countWithCarries(nodes []int32) {
	for len(nodes) > 0 {
		var wedges []int32
		nodes, wedges = s.gather(nodes, nodesPerCarry)
		if len(wedges) >= len(s.carries)/rowsPerCheck && sweepSwitch.On() {
			postings.Increment(s.counts, wedges)
			s.sweepCarries()
		} else {
			s.increment(wedges, s.running)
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

// offer adds a row, and then its twins until one is refused. It tells whether the row was kept.
func (s *Searcher) offer(r row, overlap int32) bool {
	if !s.best.add(Match{r.position, overlap}, r.size) {
		return false
	}
	for twin := r.nextTwin; twin != 0 && s.best.add(Match{s.rows[twin].position, overlap}, r.size); {
		twin = s.rows[twin].nextTwin
	}
	return true
}
