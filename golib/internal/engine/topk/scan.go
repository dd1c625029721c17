package topk

// Scanning: adding the query's columns to the counters of whole segments, and offering the rows that reach the minimum overlap.

import "slinego/golib/internal/simd"

// scanSegments takes a bound on the counts from the lists, and leaves every counter zero. If that bound is given as 0, it scans
// only where the columns alone could give a match, and the other counters stay as they are.
func (s *Searcher) scanSegments(maxCount int) {
	for k := range s.segments {
		// The threshold should rise early. Large rows have the highest overlaps, and small ones reach a similarity soonest.
		if s.best.Threshold == nil {
			k = len(s.segments) - 1 - k
		}
		g := &s.segments[k]
		skipped := s.scan(g, s.columns[:s.columnsIn[k]], maxCount)
		if maxCount == 0 {
			continue
		}
		clear(s.counts[skipped:g.paddedEnd()])
		if maxCount >= carryAt && skipped >= s.firstLong {
			clear(s.carries[skipped-s.firstLong : g.paddedEnd()-s.firstLong])
		}
	}
}

// scan returns the first row that it skipped.
func (s *Searcher) scan(g *segment, columns []int32, maxCount int) (from int) {
	most := min(maxCount+len(columns), int(g.largest), int(s.best.querySize))
	mayStop := true
	for from = g.first; from < g.end && most > 0; {
		least := s.best.minOverlap(g.smallest, s.rows[from].position, most)
		if least > most && mayStop {
			break
		}
		for ; len(columns) > nodesPerCarry; columns = columns[nodesPerCarry:] {
			s.addColumns(g, columns[:nodesPerCarry])
			mayStop = false // that would leave these sums in the counters
		}
		var hits []simd.RowCount
		from, hits = s.scanTiles(g, from, simd.ColumnScan{Columns: columns, Least: uint8(min(least, afterCarry))})
		for k, r := range s.fetch(hits) {
			s.offer(r, s.takeCount(hits[k].Row, hits[k].Count))
		}
	}
	return from
}

// sweepCarries carries every byte that has reached carryAt.
func (s *Searcher) sweepCarries() {
	for k := len(s.segments) - 1; k >= 0 && s.segments[k].largest >= carryAt; k-- {
		s.addColumns(&s.segments[k], nil)
	}
}

// addColumns leaves the sums in the counters of a whole segment, and carries.
func (s *Searcher) addColumns(g *segment, columns []int32) {
	for from := g.first; from < g.end; {
		var hits []simd.RowCount
		from, hits = s.scanTiles(g, from, simd.ColumnScan{Columns: columns, Least: carryAt, Keep: true})
		for _, hit := range hits {
			s.carry(hit.Row)
		}
	}
}

// scanTiles goes on until it has enough hits, or the segment ends. It returns the next row.
func (s *Searcher) scanTiles(g *segment, from int, scan simd.ColumnScan) (int, []simd.RowCount) {
	s.job.Poll()
	scan.Matrix, scan.Stride, scan.First = s.vectors(g, from), g.tiles(), int32(from)
	tiles, filled := simd.ScanColumns(&scan, s.counts[from:g.paddedEnd()], s.hits[:])
	s.Steps += int64(tiles * (1 + len(scan.Columns)))
	return from + tiles*lanes, s.hits[:filled]
}
