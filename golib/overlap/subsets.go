package overlap

// The Subsets kernel replaces each row by its subsets of s nodes, and counts those as Count does at s = 1.
// Every step then belongs to an edge, however frequent the nodes are. It suits rows little larger than s.
//
// Exact because two rows that share c nodes share C(c, s) subsets: none if c < s, and otherwise a number that
// rises with c. A subset's key holds all its nodes, so no two are confused.

import (
	"math"
	"math/bits"
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/owners"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	// Beyond so many subsets for each incidence it gives way, so that memory follows the input.
	subsetsPerIncidence = 4
	// subsetBytes is the most memory for each: its key, and its key and row once dealt.
	subsetBytes = 8 + 12

	subsetCost = 24.0 // making, dealing and hashing one subset, and indexing it if it is shared
)

func subsetsCost(c *chooser) (nanoseconds, bytes float64) {
	if c.s == 1 || !c.worthTrying(float64(c.sets.Rows())*subsetCost) {
		return never, 0
	}
	_, total := countSubsets(c.pruned)
	if total < 0 || !c.worthTrying(float64(total)*subsetCost) {
		return never, 0
	}
	part, scale := c.sample(c.job)
	if part == nil {
		return never, 0
	}
	defer part.freeNeeds(c.job)
	x, ahead := newSubsets(c.job, part)
	x.free(c.job)
	return float64(total)*subsetCost + float64(ahead.steps)*scale*scale*c.step*sparseFactor, 2 * float64(total) * subsetBytes
}

// countSubsets gives C(size, s) for each size up to the largest, and its sum over the rows. That is -1 if they are too many or too wide.
func countSubsets(p *pruned) (ofSize []int32, total int64) {
	most := min(subsetsPerIncidence*int64(len(p.sets.Members)), math.MaxInt32)
	if p.s > 64 || p.s*nodeBits(&p.sets) > 64 {
		return nil, -1
	}
	ofSize = make([]int32, p.s)
	for size, count := p.s, int64(1); size <= p.largest; size++ {
		if count > most {
			return nil, -1
		}
		ofSize, count = append(ofSize, int32(count)), count*int64(size+1)/int64(size+1-p.s)
	}
	for i := range p.sets.Rows() {
		total += int64(ofSize[p.sets.Size(i)])
	}
	if total > most {
		return nil, -1
	}
	return ofSize, total
}

func nodeBits(sets *hypergraph.CSR) int { return bits.Len(uint(sets.Columns)) }

type subsets struct {
	sets   hypergraph.CSR
	linked []int32   // the rows of sets that share a subset, which alone are the kernel's rows
	shared *counting // whose nodes are the subsets in two rows or more
	ofSize []int32
	sizeOf [1 << 8]int32 // its inverse, for small counts
}

func newSubsets(j *job.Job, p *pruned) (method, outlook) {
	ofSize, total := countSubsets(p)
	if total < 0 || p.s == 1 {
		return nil, outlook{}
	}
	keys, offsets := subsetKeys(j, &p.sets, p.s, ofSize)
	shared := sharedKeys(j, keys, offsets)
	linked := dropEmptyRows(j, &shared)
	p.keepNeeds(linked)
	x, ahead := newCounting(j, &pruned{sets: shared, needs: needs{s: 1}})
	ahead.allLinked = true
	made := &subsets{sets: p.sets, linked: linked, shared: x.(*counting), ofSize: ofSize}
	for size, count := range ofSize {
		if int(count) < len(made.sizeOf) {
			made.sizeOf[count] = int32(size)
		}
	}
	return made, ahead
}

// dropEmptyRows returns the rows that it keeps.
func dropEmptyRows(j *job.Job, sets *hypergraph.CSR) []int32 {
	kept := selectLarge(j, sets.Offsets, len(sets.Members), 1).Rows
	for k, row := range kept {
		sets.Offsets[k+1] = sets.Offsets[row+1]
	}
	sets.Offsets = sets.Offsets[:len(kept)+1]
	return kept
}

// subsetKeys lists the subsets of each row. A key is its nodes side by side, spread over all its bits.
func subsetKeys(j *job.Job, sets *hypergraph.CSR, s int, ofSize []int32) (keys []uint64, offsets []int64) {
	m, width := sets.Rows(), nodeBits(sets)
	offsets = job.Make[int64](j, m+1)
	offsets[0] = 0
	for i := range m {
		offsets[i+1] = offsets[i] + int64(ofSize[sets.Size(i)])
	}
	keys = job.Make[uint64](j, int(offsets[m]))
	places := subsetPlaces(j, s, int(ofSize[len(ofSize)-1]))
	defer job.Free(j, places)
	j.Range(m, int64(s*len(keys)), func(from, to int) {
		done := offsets[from]
		owners.Each(j, offsets, from, to, func(holders []int32) {
			fillKeys(sets, offsets, places, s, width, holders, keys[done:], done)
			done += int64(len(holders))
		})
	})
	return keys, offsets
}

// subsetPlaces lists so many subsets of s places, stepped as an odometer would. Those of a shorter row come first.
// A row with over 65,536 places has too many subsets to come here.
func subsetPlaces(j *job.Job, s, count int) []uint16 {
	all, places := job.Make[uint16](j, s*count), make([]int, s+1) // the last one stops the carry
	for k := range s {
		places[k] = k
	}
	for subset := range slices.Chunk(all, s) {
		j.Poll()
		for k := range subset {
			subset[k] = uint16(places[k])
		}
		turned := 0
		for ; places[turned]+1 == places[turned+1]; turned++ {
			places[turned] = turned
		}
		places[turned]++
	}
	return all
}

// fillKeys makes the keys from number first on, given the row of each.
//
//go:noinline
func fillKeys(sets *hypergraph.CSR, offsets []int64, places []uint16, s, width int, holders []int32, keys []uint64, first int64) {
	keys, unit := keys[:len(holders)], uint64(1)<<(width&63)
	for k, i := range holders {
		row, key := sets.Members[sets.Offsets[i]:], uint64(0)
		for _, place := range places[(k+int(first-offsets[i]))*s:][:s] {
			key = key*unit + uint64(row[place])
		}
		keys[k] = bit.Spread(key)
	}
}

func (x *subsets) load(i int) int64 { return x.shared.load(i) }

func (x *subsets) nodes(i int) (some, others []int32) { return x.sets.Row(int(x.linked[i])), nil }

func (x *subsets) free(j *job.Job) {
	job.Free(j, x.linked)
	x.shared.free(j)
	x.sets.Free(j)
}

type subsetsWorker struct {
	worker
	*subsets
	job      *job.Job
	overlaps []int32
}

func (x *subsets) newWorker(j *job.Job) worker {
	return &subsetsWorker{worker: x.shared.newWorker(j), subsets: x, job: j}
}

func (w *subsetsWorker) Row(i, end int) (neighbors, overlaps []int32) {
	neighbors, counts := w.worker.Row(i, end)
	if len(counts)+simd.Slack > len(w.overlaps) {
		w.overlaps = job.Grow(w.job, w.overlaps, 0, len(counts)+simd.Slack)
	}
	overlaps = w.overlaps[:len(counts)]
	for k, count := range counts {
		if overlaps[k] = w.sizeOf[uint8(count)]; count > math.MaxUint8 {
			size, _ := slices.BinarySearch(w.ofSize, count)
			overlaps[k] = int32(size)
		}
	}
	return neighbors, overlaps
}

func (w *subsetsWorker) Close() rows.Work {
	job.Free(w.job, w.overlaps)
	return w.worker.Close()
}
