package overlap

// The Hubs kernel is Count without the 128 most frequent nodes, called hubs, which have most of the wedges. Each row
// keeps its hubs in a signature, with one bit for each. The overlap of two rows is then their counter plus the number of
// bits that their signatures share.
//
// A pair that overlaps enough is found in one of two ways. If it shares a node that is no hub, its counter reaches
// max(1, t-h), for a row with minimum overlap t and h hubs. If it shares only hubs, a prefix filter on the hubs finds it
// (hubs_prefix.go).
//
// Its time is proportional to the wedges of the other nodes, plus those of the hubs that survive the prefix filter.
// It suits millions of rows with a few very frequent nodes, at a large s.

import (
	"math"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/engine/cost"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

const (
	hubCount = simd.SignatureBits
	// With fewer wedges than this for each incidence, removing the hubs cannot earn back its preparation.
	hubsFromWedgesPerIncidence = 32
)

var hubSizesSwitch = ablation.New("hubs: size filter")

type hubsPlanner struct{ problem }

func (p *hubsPlanner) estimate(rival float64) *estimate {
	n, m := p.incidences(), float64(p.sets.Rows())
	work := indexingWork(n, p.sets.Columns)
	work[cost.Row], work[cost.SplitIncidence] = m, n
	if p.sets.Columns <= hubCount || float64(p.wedges) <= hubsFromWedgesPerIncidence*n || !p.isWorthTrial(work, rival) {
		return nil
	}
	wedges, ranks := int64(0), p.ranks(p.job)
	for v, degree := range p.degrees {
		wedges = hypergraph.AddPairs(wedges, int64(degree)*int64(bit.Of(ranks[v] >= hubCount)))
	}
	work[cost.LooseCandidate] = p.looseCandidates() * float64(wedges) / float64(p.wedges)
	work[cost.SparseWedge], work[cost.FarWedge] = float64(wedges), float64(wedges)*cost.MissRate(m, cost.NearCache)
	if !p.isWorthTrial(work, rival) {
		return nil
	}
	sample, scale := p.sample()
	if sample == nil {
		return nil
	}
	defer sample.freeRowData(p.job)
	x := newHubsIndex(p.job, sample, ranks)
	defer x.free(p.job)
	w := x.newHubsWorker(p.job)
	defer w.Close()
	for i := range w.rows {
		p.job.Poll()
		w.Row(i, i+1)
	}
	work[cost.HubPosting] = scale * float64(x.prefixes.postings())
	work[cost.HubTest], work[cost.HubCandidate] = scale*scale*float64(w.tests), scale*scale*float64(w.candidates)
	return &estimate{work: work, bytes: work[cost.HubPosting] * hubPostingBytes, isRough: true}
}

func (p *hubsPlanner) build() (index, summary) {
	x := newHubsIndex(p.job, p.pruned, p.ranks(p.job))
	steps := x.postings.Wedges + x.prefixes.wedges
	return x, summary{steps: steps, mostEdges: steps}
}

type hubsIndex struct {
	others     hypergraph.CSR  // the nodes of each row that are no hubs
	hubs       hypergraph.CSR  // the ranks of its hubs, ascending
	postings   *postings.Index // of others
	prefixes   *prefixIndex    // of hubs
	signatures []simd.Signature
	hubSizes   []uint8 // the number of hubs in each row; nil if the signatures fit the cache
}

// newHubsIndex frees the sets of p.
func newHubsIndex(j *job.Job, p *pruned, ranks []int32) *hubsIndex {
	x, m := &hubsIndex{}, p.sets.Rows()
	x.others, x.hubs = splitHubs(j, p.sets, ranks)
	x.postings, x.prefixes = postings.New(j, &x.others, nil), newPrefixIndex(j, &x.hubs, p.minOverlap)
	x.signatures = job.Make[simd.Signature](j, m)
	x.hubs.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			x.signatures[i] = simd.SignatureOf(x.hubs.Row(i))
		}
	})
	if (m*simd.SignatureBits/8 > cost.NearCache || j.Eager()) && hubSizesSwitch.On() {
		x.hubSizes = job.Make[uint8](j, m)
		for i := range m {
			x.hubSizes[i] = uint8(x.hubs.Size(i))
		}
	}
	return x
}

func (x *hubsIndex) load(i int) int64 {
	return postings.WedgesOf(x.others.Row(i), x.postings.Starts) + x.prefixes.load(i)
}

func (x *hubsIndex) nodes(i int) (some, others []int32) { return x.others.Row(i), x.hubs.Row(i) }

func (x *hubsIndex) free(j *job.Job) {
	x.postings.Free(j)
	x.prefixes.free(j)
	x.others.Free(j)
	x.hubs.Free(j)
	job.Free(j, x.signatures)
	job.Free(j, x.hubSizes)
}

// splitHubs divides each row in two, and frees sets.
func splitHubs(j *job.Job, sets hypergraph.CSR, ranks []int32) (others, hubs hypergraph.CSR) {
	m, hubBits := sets.Rows(), job.Zeros[uint64](j, sets.Columns/64+1) // unlike the ranks, these stay in the cache
	defer job.Free(j, hubBits)
	for v, rank := range ranks {
		if rank < hubCount {
			hubBits[v>>6] |= 1 << (v & 63)
		}
	}
	oneIfHub := func(v int32) int { return int(hubBits[uint32(v)>>6] >> (v & 63) & 1) }
	others = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: sets.Columns}
	hubs = hypergraph.CSR{Offsets: job.Make[int64](j, m+1), Columns: min(hubCount, sets.Columns)}
	sets.EachRun(j, func(from, to int) {
		for i := from; i < to; i++ {
			size := 0
			for _, v := range sets.Row(i) {
				size += oneIfHub(v)
			}
			hubs.Offsets[i+1] = int64(size)
		}
	})
	others.Offsets[0], hubs.Offsets[0] = 0, 0
	for i := 1; i <= m; i++ {
		hubs.Offsets[i] += hubs.Offsets[i-1]
		others.Offsets[i] = sets.Offsets[i] - hubs.Offsets[i]
	}
	others.Members, hubs.Members = job.Make[int32](j, int(others.Offsets[m])), job.Make[int32](j, int(hubs.Offsets[m]))
	sets.EachRun(j, func(from, to int) {
		var found [hubCount + 1]int32
		for i := from; i < to; i++ {
			// Each node is written to both lists, and only one of them advances. That saves a branch.
			row, othersSoFar, hubsSoFar := sets.Row(i), 0, 0
			for _, v := range row {
				isHub := oneIfHub(v)
				row[othersSoFar], found[hubsSoFar] = v, v
				othersSoFar, hubsSoFar = othersSoFar+1-isHub, hubsSoFar+isHub
			}
			for k, v := range found[:hubsSoFar] {
				found[k] = ranks[v]
			}
			hypergraph.Sort(j, found[:hubsSoFar])
			copy(others.Row(i), row)
			copy(hubs.Row(i), found[:])
		}
	})
	sets.Free(j)
	return others, hubs
}

type hubsWorker struct {
	*hubsIndex
	tests, candidates int // so far, for a trial
	scanCounter
}

func (x *hubsIndex) newWorker(j *job.Job) rows.Worker { return x.newHubsWorker(j) }

func (x *hubsIndex) newHubsWorker(j *job.Job) *hubsWorker {
	return &hubsWorker{hubsIndex: x, scanCounter: newScanCounter(j, x.postings, x.others.Rows())}
}

func (w *hubsWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	if w.others.Size(i) <= math.MaxUint8 {
		return hubsRow(w, i, counters(&w.scanCounter, &w.narrow))
	}
	return hubsRow(w, i, counters(&w.scanCounter, &w.wide))
}

func hubsRow[T simd.Counter](w *hubsWorker, i int, counts []T) (neighbors, overlaps []int32) {
	mine, least := w.signatures[i], w.prefixes.minOverlap.of(i)
	byHubs, tests := w.prefixes.find(&w.scratch, i)
	byOthers, _ := scanCount(&w.scanCounter, i, w.others.Row(i), counts, max(1, least-w.hubs.Size(i)), byHubs)
	w.tests, w.candidates = w.tests+tests, w.candidates+byHubs
	if mine != (simd.Signature{}) {
		w.candidates += len(byOthers)
		if w.hubSizes != nil {
			byOthers = keepByHubSizes(counts, w.hubSizes, least, byOthers)
		}
		byOthers = keepByCommonHubs(counts, w.signatures, mine, least, byOthers)
	}
	neighbors = w.sorter.Sort(w.neighbors[:byHubs+len(byOthers)], i)
	overlaps = countsOf(&w.scanCounter, counts, neighbors)
	for k, other := range neighbors {
		overlaps[k] += int32(mine.Common(w.signatures[other]))
	}
	resetCounters(&w.scanCounter, i, counts)
	return neighbors, overlaps
}

// keepByHubSizes drops the candidates that would fall short even if all their hubs were shared. That rules out most,
// from a table a sixteenth the size of the signatures.
//
//go:noinline
func keepByHubSizes[T simd.Counter](counts []T, hubSizes []uint8, least int, candidates []int32) []int32 {
	counts, kept := counts[:len(hubSizes)], 0
	for _, other := range candidates {
		candidates[kept] = other
		kept += bit.Of(int(counts[uint32(other)])+int(hubSizes[uint32(other)]) >= least)
	}
	return candidates[:kept]
}

// keepByCommonHubs drops the candidates whose whole overlap is under least.
//
//go:noinline
func keepByCommonHubs[T simd.Counter](counts []T, signatures []simd.Signature, mine simd.Signature, least int, candidates []int32) []int32 {
	counts, kept := counts[:len(signatures)], 0
	for _, other := range candidates {
		candidates[kept] = other
		kept += bit.Of(int(counts[uint32(other)])+mine.Common(signatures[uint32(other)]) >= least)
	}
	return candidates[:kept]
}
