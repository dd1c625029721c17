package tiles

// One thread's work: loading tiles into its table, and probing them.

import (
	"slices"

	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	hitsAtOnce = 16
	// So many rows are probed between two polls, or fewer if they are long.
	probesAtOnce, nodesAtOnce = 1 << 11, 1 << 22
)

// worker holds a table whose lanes are each one row, or each one tile.
type worker struct {
	*Index
	job           *job.Job
	tile          simd.Tile
	lanes         []lane
	openings      []opening // of the lanes, by place
	least, most   int32     // size in any lane
	ignored       simd.TileBits
	closed        []simd.TileBits
	hits          []simd.Hit
	candidates    []uint64 // for each tile of a task, a bit for each probe
	words, chosen []int32
	split         [2][]int32
	work          rows.Work
	_             [64]byte // keeps other threads' writes off this cache line
}

type lane struct {
	size int32 // the least
	row  int32 // if it holds just one
}

// opening is the lane that starts at a place. A probe from that place on is not before the lane, so it leaves it out.
type opening struct {
	place int32
	lane  uint8
}

// visitor takes the lanes that pass with a probe, ascending, and their overlaps. The probe is probes[k].
type visitor func(probes []int32, k int, lanes []uint8, overlaps []int32)

func newWorker(j *job.Job, x *Index) *worker {
	w := &worker{Index: x, job: j, hits: job.Make[simd.Hit](j, hitsAtOnce), closed: job.Make[simd.TileBits](j, simd.TileLanes)}
	w.tile = simd.Tile{
		Table: job.Zeros[simd.TileBits](j, x.nodes+1), Rows: x.spans, Members: x.members, Needs: job.Make[int32](j, len(x.sizes)),
	}
	w.tile.Table[0] = simd.AllBits
	return w
}

func (w *worker) close() rows.Work {
	job.Free(w.job, w.tile.Table, w.closed)
	job.Free(w.job, w.hits)
	job.Free(w.job, w.candidates)
	job.Free(w.job, w.tile.Needs, w.words, w.chosen, w.split[0], w.split[1])
	return w.work
}

// run hands each tile of a task to each, with the probes that may pass there. Those may be none.
func (w *worker) run(t task, each func(tile, probes []int32)) {
	tiles := (len(t.targets) + w.width - 1) / w.width
	if !w.outlook.usesUnions || tiles < fewestUnions {
		for tile := range slices.Chunk(t.targets, w.width) {
			each(tile, w.window(t.probes, tile))
		}
		return
	}
	// An odd number of cache lines keeps the tiles' bitmaps in different sets of the cache.
	stride := 8 * ((len(t.probes)/64+simd.Slack)/8 + 1 | 1)
	w.candidates = job.Grow(w.job, w.candidates, 0, tiles*stride)
	w.words, w.chosen = job.Grow(w.job, w.words, 0, stride), job.Grow(w.job, w.chosen, 0, len(t.probes)+simd.Slack)
	candidates := w.candidates[:tiles*stride]
	clear(candidates)
	w.loadUnions(t.targets, t.probes)
	w.probe(t.probes, func(_ []int32, k int, tiles []uint8, _ []int32) {
		words, mark := candidates[k>>6:], uint64(1)<<(k&63)
		for _, tile := range tiles {
			words[int(tile)*stride] |= mark
		}
	})
	w.unload(t.targets)
	for tile := range slices.Chunk(t.targets, w.width) {
		words := w.words[:simd.NonZero(candidates[:len(t.probes)/64+1], 0, w.words)]
		chosen := w.chosen[:simd.Drain(candidates, words, w.chosen)]
		for k, at := range chosen {
			chosen[k] = t.probes[at]
		}
		from, _ := slices.BinarySearch(t.probes, tile[0])
		to, _ := slices.BinarySearch(t.probes, tile[len(tile)-1])
		each(tile, append(chosen, t.probes[from:to]...)) // those among the tile's own rows did not ask its union
		candidates = candidates[stride:]
	}
}

// loadRows gives each row of a tile a lane, in the order of their names, which are given by place.
func (w *worker) loadRows(tile, probes, names []int32) {
	w.begin(tile, probes)
	var keys [simd.TileLanes]int
	for k, place := range tile {
		keys[k] = int(names[place])<<8 | k
	}
	slices.Sort(keys[:len(tile)])
	w.openings = slices.Grow(w.openings, len(tile))[:len(tile)]
	for number, key := range keys[:len(tile)] {
		place := tile[uint8(key)]
		w.lanes, w.openings[uint8(key)] = append(w.lanes, lane{w.sizeAt(place), names[place]}), opening{place, uint8(number)}
		w.set(uint8(number), place)
	}
}

// loadUnions gives each tile a lane.
func (w *worker) loadUnions(targets, probes []int32) {
	w.begin(targets, probes)
	for tile := range slices.Chunk(targets, w.width) {
		for _, place := range tile {
			w.set(uint8(len(w.lanes)), place)
		}
		w.openings = append(w.openings, opening{tile[0], uint8(len(w.lanes))})
		w.lanes = append(w.lanes, lane{size: w.sizeAt(tile[0])})
	}
}

// begin works out what the probes need to pass with the smallest target.
func (w *worker) begin(targets, probes []int32) {
	w.lanes, w.openings, w.least, w.most = w.lanes[:0], w.openings[:0], w.sizeAt(targets[0]), w.sizeAt(targets[len(targets)-1])
	need := w.s
	for class := w.spans[probes[0]].Class; class <= w.spans[probes[len(probes)-1]].Class; class++ {
		need = w.need(need, w.sizes[class], w.least)
		w.tile.Needs[class] = need
	}
}

// set adds a row to a lane. It reads four nodes before it writes, since some processors hold a load back until they
// know where every earlier store goes.
func (w *worker) set(lane uint8, place int32) {
	w.job.Poll()
	word, bit := simd.LaneBit(lane)
	table, nodes, mark := w.tile.Table, w.nodesAt(place), uint64(1)<<bit
	for word &= 3; len(nodes) >= 4; nodes = nodes[4:] {
		a, b, c, d := &table[nodes[0]], &table[nodes[1]], &table[nodes[2]], &table[nodes[3]]
		a[word] |= mark
		b[word] |= mark
		c[word] |= mark
		d[word] |= mark
	}
	for _, v := range nodes {
		table[v][word] |= mark
	}
}

func (w *worker) unload(targets []int32) {
	const clearedPerMiss = 4 // vectors that are cleared in order for the cost of one at random
	table, incidences := w.tile.Table, 0
	for _, place := range targets {
		incidences += int(w.spans[place].Size)
	}
	if clearedPerMiss*incidences > len(table) {
		clear(table[1:])
		return
	}
	for _, place := range targets {
		for _, v := range w.nodesAt(place) {
			table[uint32(v)] = simd.TileBits{}
		}
	}
}

// probe compares rows with the loaded lanes that come after them.
func (w *worker) probe(probes []int32, visit visitor) {
	before, _ := slices.BinarySearch(probes, w.openings[0].place)
	closed, openings := w.ignored, w.openings
	for first := 0; first < before; first += probesAtOnce {
		w.closed[0] = closed
		w.probeSome(probes, first, min(first+probesAtOnce, before), w.closed[:1], visit)
	}
	for first := before; first < len(probes); first += len(w.closed) {
		some := probes[first:min(first+len(w.closed), len(probes))]
		for k, place := range some {
			for ; len(openings) > 0 && openings[0].place <= place; openings = openings[1:] {
				word, bit := simd.LaneBit(openings[0].lane)
				closed[word&3] |= 1 << bit
			}
			w.closed[k] = closed
		}
		w.probeSome(probes, first, first+len(some), w.closed[:len(some)], visit)
	}
}

// probeSome does probes[first:end]. closed is as for simd.ProbeTile.
func (w *worker) probeSome(probes []int32, first, end int, closed []simd.TileBits, visit visitor) {
	atOnce := 1 + nodesAtOnce/int(w.sizeAt(probes[end-1]))
	for first < end {
		w.job.Poll()
		done, filled, steps := simd.ProbeTile(&w.tile, probes[first:min(end, first+atOnce)], closed, w.hits)
		for h := range filled {
			hit := &w.hits[h]
			k := first + int(hit.Index)
			if n := w.keepPassing(w.sizeAt(probes[k]), hit); n > 0 {
				visit(probes, k, hit.Lanes[:n], hit.Overlaps[:n])
			}
		}
		first, closed, w.work.Steps = first+done, closed[min(done, len(closed)-1):], w.work.Steps+int64(steps)
	}
}

// keepPassing moves to the front the lanes of a hit that pass with their own sizes.
func (w *worker) keepPassing(size int32, hit *simd.Hit) (kept int) {
	if w.passes(hit.Need, size, w.most) {
		return int(hit.Count)
	}
	for k, lane := range hit.Lanes[:hit.Count] {
		overlap := hit.Overlaps[k]
		hit.Lanes[kept], hit.Overlaps[kept] = lane, overlap
		kept += bit.Of(w.threshold.Passes(overlap, size, w.lanes[lane].size))
	}
	return kept
}

// probeUnjoined is probe for a sink that joins rows into components, which root names. The rows in the component of
// the middle lane skip the lanes that are in it too. The largest rows go first, since they are the likeliest to join.
func (w *worker) probeUnjoined(probes []int32, root func(row int32) int32, visit visitor) {
	for k := range w.split {
		w.split[k] = job.Grow(w.job, w.split[k], 0, probesAtOnce)
	}
	for n := w.width / 2; len(probes) > 0; n = min(2*n, probesAtOnce) {
		leader, joined := root(w.lanes[len(w.lanes)/2].row), simd.AllBits
		for k, lane := range w.lanes {
			word, place := simd.LaneBit(uint8(k))
			joined[word] ^= uint64(bit.Of(root(lane.row) != leader)) << place
		}
		rest := max(len(probes)-n, 0)
		inside, outside := w.split[0][:0], w.split[1][:0]
		for _, place := range probes[rest:] {
			if root(w.rowAt[place]) == leader {
				inside = append(inside, place)
			} else {
				outside = append(outside, place)
			}
		}
		if w.ignored = joined; joined != simd.AllBits {
			w.probe(inside, visit)
		}
		w.ignored = simd.TileBits{}
		w.probe(outside, visit)
		probes = probes[:rest]
	}
}
