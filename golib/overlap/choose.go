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
// Where there are two, the second is for a table that outgrows the cache.
const (
	stepCost, farStepCost       = 0.5, 1.5   // one counter increment
	listCost, farListCost       = 9.0, 30.0  // indexing and finding one counted incidence
	postingCost, farPostingCost = 16.0, 36.0 // the same for one entry of the sieve
	bitCost, farBitCost         = 2.0, 8.0   // setting one bit of a column

	entryCost     = 9.0 // dealing and sorting one entry of a join
	pairCost      = 4.0 // keeping one pair of it
	maskCost      = 1.2 // one candidate's mask
	passCost      = 1.5 // one row out of the sieve
	intersectCost = 7.0 // one intersection
	readCost      = 0.5 // one node of it
	blockCost     = 6.0 // comparing one block of counters
	cellCost      = 6.0 // clearing one block of one column, and fetching it
	splitCost     = 5.0 // ranking one incidence
)

const (
	// Once the hubs are gone most rows are sparse, and a step costs this many times more.
	sparseFactor = 3
	// The sizes of the second-level cache and of the last.
	nearBytes, lastLevelBytes = 1 << 20, 32 << 20
	// Below so many steps for each incidence, masking the hubs cannot earn back its preparation.
	hubsFromStepsPerIncidence = 32
	sampleOneInAtLeast        = 40
	// A trial costs time too, so it is made only if the best kernel so far is this many times its least cost.
	trialMargin = 1.5
	// Rows much larger than this fill their signatures.
	signatureSize = maskBits / 2
)

// siftCost is the cost of one test of two signatures, for each instruction set.
var siftCost = [...]float64{simd.Go: 1.3, simd.AVX2: 0.7, simd.AVX512: 0.3}

// columnCost is the cost of adding one block of one column. Without vectors it never pays.
var columnCost = [...]float64{simd.Go: math.Inf(1), simd.AVX2: 1.2, simd.AVX512: 0.7}

// effort is what a worker did besides counting.
type effort struct{ sifted, passed, masked, read int64 }

// chooser keeps the cheapest kernel so far.
type chooser struct {
	*pruned
	job                    *job.Job
	s                      int
	incidences, step, list float64
	best                   Kernel
	least                  float64
}

// choose also returns the ranks of the nodes, if it needed them.
func choose(j *job.Job, p *pruned, s int) (Kernel, []int32) {
	c := &chooser{pruned: p, job: j, s: s, incidences: float64(len(p.sets.Members)), least: math.Inf(1)}
	c.step, c.list = costAt(float64(p.sets.Rows()), nearBytes, stepCost, farStepCost), costAt(4*c.incidences, lastLevelBytes/2, listCost, farListCost)
	c.offer(Count, float64(p.pairs)*c.step+c.incidences*c.list, 0)
	c.offer(Columns, columnsCost(p), 2*columnCells(p)*blockBytes)
	if s == 1 {
		return c.best, nil
	}
	hubs := p.sets.Columns > maskBits && float64(p.pairs) > hubsFromStepsPerIncidence*c.incidences &&
		c.least > trialMargin*c.incidences*(c.list+splitCost)
	signatures := c.least > trialMargin*c.incidences*(splitCost+entryCost) && typicalSize(&p.sets) <= signatureSize
	if !hubs && !signatures {
		return c.best, nil
	}
	ranks := rank(j, p.degrees)
	// A sample of one row in n has 1/n² of the pairs. It never gets more of them than the input has incidences.
	sample := sampleRows(j, p.sets.Rows(), max(sampleOneInAtLeast, math.Sqrt(float64(p.pairs)/c.incidences)))
	defer job.Free(j, sample)
	if len(sample) >= 2 && signatures {
		c.offerSignatures(c.try(Signature, sample, ranks))
	}
	if len(sample) >= 2 && hubs && restPairs(p, ranks)*c.step*sparseFactor+c.incidences*(c.list+splitCost) < c.least {
		t := c.try(Hubs, sample, ranks)
		c.offer(Hubs, t.cost+t.postings*postingCost, 2*t.postings*postingBytes)
	}
	return c.best, ranks
}

func costAt(bytes, cache, near, far float64) float64 {
	if bytes > cache {
		return far
	}
	return near
}

func (c *chooser) offer(kernel Kernel, cost, bytes float64) {
	if cost < c.least && (bytes == 0 || c.job.Fits(int64(bytes))) {
		c.best, c.least = kernel, cost
	}
}

func (c *chooser) offerSignatures(t trial) {
	c.offer(Signature, t.cost+t.postings*costAt(t.postings*postingBytes, nearBytes, postingCost, farPostingCost), 2*t.postings*postingBytes)
	const doubt = 1.25 // a join that gives up was all in vain
	if doubt*t.sifted <= joinStepsPerIncidence*c.incidences && doubt*t.passed <= joinPairsPerIncidence*c.incidences {
		c.offer(Join, t.cost+t.postings*entryCost+t.passed*pairCost, 2*c.incidences*joinBytes)
	}
}

func columnCells(p *pruned) float64 {
	return float64(blocksFor(p.sets.Rows())) * float64(p.sets.Columns+1)
}

func columnsCost(p *pruned) float64 {
	blocks, cells := float64(blocksFor(p.sets.Rows())), columnCells(p)
	if p.largest > largestSlicedRow || cells*blockBytes > lastLevelBytes {
		return math.Inf(1)
	}
	return float64(columnSteps(&p.sets))*columnCost[simd.Active] + float64(p.sets.Rows())*(blocks+1)/2*blockCost +
		cells*cellCost + float64(len(p.sets.Members))*costAt(float64(p.sets.Columns)*blockBytes, nearBytes, bitCost, farBitCost)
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

// trial is the effort of a kernel on a sample, scaled up. Its cost leaves out the making of the sieve.
type trial struct{ cost, postings, sifted, passed float64 }

func (c *chooser) try(kernel Kernel, sample, ranks []int32) (t trial) {
	e := build(c.job, c.sets.Select(c.job, sample), ranks, c.s, kernel)
	defer e.Free(c.job)
	w, scale := e.newWorker(c.job), float64(c.sets.Rows())/float64(len(sample))
	for i := range sample {
		c.job.Poll()
		w.Row(i, i+1)
		t.postings += scale * float64(len(posted(e.masked.sets.Row(i), c.s)))
	}
	work, did := w.Close(), w.effort
	pairwise := float64(work.Steps-did.sifted)*c.step*sparseFactor + float64(did.sifted)*siftCost[simd.Active] +
		float64(did.passed)*passCost + float64(did.masked)*maskCost +
		float64(work.Intersections)*intersectCost + float64(did.read)*readCost
	t.cost, t.sifted, t.passed = c.incidences*splitCost+pairwise*scale*scale, float64(did.sifted)*scale*scale, float64(did.passed)*scale*scale
	if kernel == Hubs {
		t.cost += scale * float64(len(e.sets.Members)) * c.list
	}
	return t
}
