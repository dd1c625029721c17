package topk

// Scanning: adding the query's columns to the counters of whole segments, and offering the rows that reach the minimum overlap.

import "slinego/golib/internal/simd"

// scanSegments scans wherever a row could be kept with all the query's columns and so many wedges. If that is above zero,
// it must be the most that any row has, and every counter ends as zero. Otherwise only the scanned ones do.
func (s *Searcher) scanSegments(wedges int) {
	for k := range s.segments {
		// The threshold should rise early. Large rows have the highest overlaps, and small ones reach a similarity soonest.
		if s.Threshold == nil {
			k = len(s.segments) - 1 - k
		}
		g := &s.segments[k]
		skipped := s.scan(g, s.columns[:s.numColumns[k]], wedges)
		if wedges == 0 {
			continue
		}
		clear(s.counts[skipped:g.paddedEnd()])
		if wedges >= carryFrom && skipped >= s.firstLong {
			clear(s.carries[skipped-s.firstLong : g.paddedEnd()-s.firstLong])
		}
	}
}

// scan returns the first row that it skipped.
func (s *Searcher) scan(g *segment, columns []int32, wedges int) (from int) {
	most := min(wedges+len(columns), int(g.largest), int(s.querySize))
	mayStop := true
	for from = g.first; from < g.end && most > 0; {
		least := s.minOverlap(g.smallest, s.rows[from].position, most)
		if least > most && mayStop {
			break
		}
		for ; len(columns) > nodesPerCarry; columns = columns[nodesPerCarry:] {
			s.addColumns(g, columns[:nodesPerCarry])
			mayStop = false // that would leave these sums in the counters
		}
		var hits []simd.RowCount
		from, hits = s.scanTiles(g, from, simd.ColumnScan{Columns: columns, Least: uint8(min(least, carryLeaves))})
		for k := range s.fetch(hits) {
			s.offer(&s.hitRows[k], s.withCarry(hits[k].Row, hits[k].Count))
		}
	}
	return from
}

// addColumns leaves the sums in the counters of a whole segment.
func (s *Searcher) addColumns(g *segment, columns []int32) {
	for from := g.first; from < g.end; {
		var hits []simd.RowCount
		from, hits = s.scanTiles(g, from, simd.ColumnScan{Columns: columns, Least: carryFrom, Keep: true})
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
