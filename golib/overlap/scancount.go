package overlap

// Counting the wedges of one row. For each of its nodes, row i adds one to the counter of every later row in that node's
// posting list. This is ScanCount (Li, Lu and Lu, "Efficient merging and filtering algorithms for approximate string
// searches", 2008). A counter cannot pass the size of row i, so most rows can use bytes.
//
// The lists are first copied end to end, so that their unpredictable lengths cost no branches. Then there are two ways
// to find the counters that reach the threshold. A dense row, which has many wedges, scans all the counters with vector
// compares. A sparse row notes each counter at the moment it gets there, and never looks at the others. If the
// threshold is 1, every wedge gets there, so a sparse row may simply mark them all in a bitmap.

import (
	"unsafe"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/cost"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// A dense row copies about so many wedges at a time, which fit the first-level cache.
const wedgesAtOnce = 2048

// A row is dense if it has a wedge for every so many bytes of counters. Wider vectors make scanning cheaper.
var denseBytesPerWedge = [...]int{simd.Go: 8, simd.NEON: 32, simd.AVX2: 48, simd.AVX512: 64}

var markingSwitch = ablation.New("count: marking")

// scanCounter is one thread's counters. They are all zero between rows.
type scanCounter struct {
	inverted      *postings.Index
	narrow        []uint8  // for rows of up to 255 nodes
	wide          []uint32 // for the others
	wedges        []int32  // room for a row's lists, end to end
	touched       []int32  // the wedges of the last row if it was sparse, and otherwise nil
	bytesPerWedge int
	slots         []uint16 // of the counting filter; see scancount_filter.go
	filterFrom    int      // the bytes of counters beyond which it pays
	scratch
}

func newScanCounter(j *job.Job, inverted *postings.Index, rows int) scanCounter {
	const widestCounter = 4
	w := scanCounter{inverted: inverted, bytesPerWedge: denseBytesPerWedge[simd.Active], scratch: newScratch(j, rows)}
	w.wedges = job.Make[int32](j, max(rows*widestCounter/w.bytesPerWedge+1, wedgesAtOnce)+inverted.Longest+simd.Slack)
	w.filterFrom = cost.NearCache
	if j.Eager() {
		w.filterFrom = rows / 2
	}
	if rows*widestCounter > w.filterFrom {
		w.slots = job.Make[uint16](j, mostFiltered+1)
	}
	return w
}

// Close implements rows.Worker.
func (w *scanCounter) Close() rows.Work {
	job.Free(w.job, w.narrow)
	job.Free(w.job, w.wide)
	job.Free(w.job, w.wedges)
	job.Free(w.job, w.slots)
	return w.scratch.Close()
}

// counters makes those of one width when they are first needed.
func counters[T simd.Counter](w *scanCounter, made *[]T) []T {
	if *made == nil {
		*made = job.Zeros[T](w.job, w.rows+simd.Slack)
	}
	return *made
}

// scanCount counts the wedges of row i through the given nodes, and finds the rows whose counters reach least. It puts
// them in w.neighbors, after the first keep. If they came out of a bitmap, they ascend, and it returns their counts too.
// Otherwise they are in no order, and it returns no counts. The counters stay readable until resetCounters.
func scanCount[T simd.Counter](w *scanCounter, i int, nodes []int32, counts []T, least, keep int) (reached, sortedCounts []int32) {
	bytes := (w.rows - i) * int(unsafe.Sizeof(counts[0]))
	denseFrom := max(bytes/w.bytesPerWedge, simd.ShortWedges) + 1
	nodes, wedges := w.gather(i, nodes, denseFrom)
	if len(wedges) < denseFrom {
		if bytes > w.filterFrom && least > 1 && len(wedges) <= mostFiltered && countingFilterSwitch.On() {
			wedges = filterWedges(w.slots, wedges, least, w.neighbors[:keep])
		}
		w.touched = wedges
		if least == 1 && w.sorter.IsWorthScanning(len(wedges), i) && markingSwitch.On() {
			incrementMarking(counts, wedges, w.sorter.Words)
			return extractCounts(w, w.sorter.NonZero(w.sorter.WordsAfter(i)), counts, keep, len(wedges))
		}
		return postings.IncrementNoting(counts, wedges, T(least), w.roomForNeighbors(keep, len(wedges))), nil
	}
	w.touched = nil
	total := len(wedges)
	for postings.Increment(counts, wedges); len(nodes) > 0; postings.Increment(counts, wedges) {
		w.job.Poll()
		nodes, wedges = w.gather(i, nodes, wedgesAtOnce)
		total += len(wedges)
	}
	first, words := w.sorter.WordsAfter(i)
	simd.AtLeast(counts[64*first:], T(least), words)
	return extractCounts(w, w.sorter.NonZero(first, words), counts, keep, min(total, w.rows-i))
}

// extractCounts lists the rows in the sorter's bitmap, which are at most so many, and their counters.
func extractCounts[T simd.Counter](w *scanCounter, which []int32, counts []T, keep, most int) (rows, overlaps []int32) {
	rows, overlaps = w.roomForNeighbors(keep, most), w.roomForOverlaps(most+1)
	n := simd.ExtractCounts(w.sorter.Words, which, counts, rows, overlaps)
	return rows[:n], overlaps[:n]
}

// gather copies posting lists until it has limit wedges, and returns the nodes that remain.
func (w *scanCounter) gather(i int, nodes []int32, limit int) (rest, wedges []int32) {
	used, filled := simd.Gather(w.inverted.Lists, w.inverted.Starts, nodes, int32(i), w.wedges, limit)
	w.work.Steps += int64(filled)
	return nodes[used:], w.wedges[:filled]
}

// incrementMarking is for a threshold of 1, which every wedge reaches. It also sets the bit of each row in a bitmap.
//
//go:noinline
func incrementMarking[T simd.Counter](counts []T, rows []int32, words []uint64) {
	for _, row := range rows {
		counts[uint32(row)]++
		words[uint32(row)>>6] |= 1 << (row & 63)
	}
}

// countsOf gives the counter of each row, in w.overlaps.
//
//go:noinline
func countsOf[T simd.Counter](w *scanCounter, counts []T, rows []int32) []int32 {
	overlaps := w.roomForOverlaps(len(rows))[:len(rows)]
	for k, row := range rows {
		overlaps[k] = int32(counts[uint32(row)])
	}
	return overlaps
}

func resetCounters[T simd.Counter](w *scanCounter, i int, counts []T) {
	if w.touched == nil {
		clear(counts[i:w.rows])
	} else {
		postings.Zero(counts, w.touched)
	}
}
