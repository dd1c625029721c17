package overlap

// The cost model. Counting costs a known number of steps. What masking saves depends on how much passes
// the sieve, so the other kernels are tried on a random share of the rows, and their effort scaled up.
// Effort is counted, not timed, so the choice repeats.

import (
	"math"
	"math/rand/v2"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// Costs in nanoseconds, fitted to runs of each kernel on public and synthetic hypergraphs.
const (
	stepCost      = 0.5  // one counter increment
	farStepCost   = 1.5  // the same, when the counters outgrow the cache
	maskCost      = 1.2  // one candidate's mask
	passCost      = 1.5  // one row out of the sieve
	intersectCost = 7.0  // one intersection
	readCost      = 0.5  // one node of it
	listCost      = 9.0  // indexing and finding one counted incidence
	postingCost   = 16.0 // the same for one entry of the sieve
	columnCost    = 0.7  // adding one block of one column
	blockCost     = 6.0  // comparing one block of counters
	cellCost      = 6.0  // clearing one block of one column, and fetching it
	bitCost       = 2.0  // setting one bit
	splitCost     = 5.0  // ranking one incidence

	// Once the hubs are gone most rows are sparse, and a step costs this many times more.
	sparseFactor    = 3
	mostColumnBytes = 32 << 20 // a last-level cache
	cachedRows      = 1 << 20  // counters that fit the second-level cache
	// Below so many steps for each incidence, masking cannot earn back its preparation.
	maskingFromStepsPerIncidence = 32
	sampleOneInAtLeast           = 40
	// Rows much larger than this fill their signatures.
	signatureSize = maskBits / 2
)

// siftCost is the cost of one entry of the sieve, for each instruction set.
var siftCost = [...]float64{simd.Go: 1.3, simd.AVX2: 0.7, simd.AVX512: 0.3}

// effort is what a worker did besides counting.
type effort struct{ sifted, passed, masked, read int64 }

func worthMasking(j *job.Job, p *pruned, s int) bool {
	return s > 1 && (j.Eager() || p.pairs > maskingFromStepsPerIncidence*int64(len(p.sets.Members)))
}

func choose(j *job.Job, p *pruned, ranks []int32, s int) Kernel {
	incidences := float64(len(p.sets.Members))
	step := stepCost
	if p.sets.Rows() > cachedRows {
		step = farStepCost
	}
	best, least := Count, float64(p.pairs)*step+incidences*listCost
	if cost := columnsCost(j, p); cost < least {
		best, least = Columns, cost
	}
	if ranks == nil || least < incidences*(splitCost+postingCost) {
		return best
	}
	// A sample of one row in n has 1/n² of the pairs. It never gets more of them than the input has incidences.
	sample := sampleRows(j, p.sets.Rows(), max(sampleOneInAtLeast, math.Sqrt(float64(p.pairs)/max(incidences, 1))))
	defer job.Free(j, sample)
	if len(sample) < 2 {
		return best
	}
	scale := float64(p.sets.Rows()) / float64(len(sample))
	consider := func(kernel Kernel) {
		postings, fixed, pairwise := try(j, p.sets.Select(j, sample), ranks, s, kernel, step)
		if cost := fixed*scale + pairwise*scale*scale; cost < least && j.Fits(int64(2*postings*scale*postingBytes)) {
			best, least = kernel, cost
		}
	}
	if typicalSize(&p.sets) <= signatureSize {
		consider(Signature)
	}
	if p.sets.Columns > maskBits && restPairs(p, ranks)*step*sparseFactor+incidences*(listCost+splitCost) < least {
		consider(Hubs)
	}
	return best
}

func columnsCost(j *job.Job, p *pruned) float64 {
	blocks := float64(blocksFor(p.sets.Rows()))
	cells := blocks * float64(p.sets.Columns+1)
	if simd.Active != simd.AVX512 || p.largest > largestSlicedRow || cells*blockBytes > mostColumnBytes || !j.Fits(int64(2*cells*blockBytes)) {
		return math.Inf(1)
	}
	return float64(columnSteps(&p.sets))*columnCost + float64(p.sets.Rows())*(blocks+1)/2*blockCost +
		cells*cellCost + float64(len(p.sets.Members))*bitCost
}

// typicalSize is the size of the row that a random incidence is in.
func typicalSize(sets *hypergraph.CSR) float64 {
	squares := 0.0
	for i := range sets.Rows() {
		squares += float64(sets.Size(i) * sets.Size(i))
	}
	return squares / float64(max(len(sets.Members), 1))
}

func sampleRows(j *job.Job, rows int, oneIn float64) []int32 {
	random := rand.New(rand.NewPCG(1, 1))
	sample := job.Make[int32](j, int(float64(rows)/oneIn))
	for k := range sample {
		from, to := job.Share(rows, k, len(sample))
		sample[k] = int32(from + random.IntN(to-from))
	}
	return sample
}

// restPairs is the number of steps that the Hubs kernel still counts.
func restPairs(p *pruned, ranks []int32) (pairs float64) {
	for v, degree := range p.degrees {
		pairs += float64(int64(degree) * int64(degree-1) / 2 * int64(bit.Of(ranks[v] >= maskBits)))
	}
	return pairs
}

// try runs a kernel on sets, and returns the costs that grow with the rows and with their pairs.
func try(j *job.Job, sets hypergraph.CSR, ranks []int32, s int, kernel Kernel, step float64) (postings, fixed, pairwise float64) {
	e := build(j, sets, ranks, s, kernel)
	defer e.Free(j)
	w := e.newWorker(j)
	for i := range e.sets.Rows() {
		j.Poll()
		w.Row(i, i+1)
		postings += float64(len(posted(e.masked.sets.Row(i), s)))
	}
	if fixed = float64(e.plan.Incidences) * splitCost; kernel == Hubs {
		fixed += float64(len(e.sets.Members)) * listCost
	}
	work, did := w.Close(), w.effort
	pairwise = float64(work.Steps-did.sifted)*step*sparseFactor + float64(did.sifted)*siftCost[simd.Active] +
		float64(did.passed)*passCost + float64(did.masked)*maskCost +
		float64(work.Intersections)*intersectCost + float64(did.read)*readCost
	return postings, fixed + postings*postingCost, pairwise
}
