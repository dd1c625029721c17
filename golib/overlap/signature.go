package overlap

// The Signature kernel masks every node: it is a full prefix filter whose lists are sifted by signature.
//
// Exact because the sieve loses no pair (see sieve.go), and each pair that passes is intersected in full.
// It needs no counters, so it reads memory in order however many rows there are. It suits small
// hyperedges; a large one fills its signature, and then too much passes.

import "slinego/golib/job"

// signatureSize is the size from which rows fill their signatures.
const signatureSize = maskBits / 2

func signatureCost(c *chooser) (nanoseconds, bytes float64) {
	t := c.signatures()
	return t.cost + t.postings*costAt(t.postings*postingBytes, nearBytes, postingCost, farPostingCost), 2 * t.postings * postingBytes
}

// signatures is the one trial of this kernel.
func (c *chooser) signatures() trial {
	if c.sifted == nil {
		c.sifted = &trial{cost: never}
		if c.worthTrying(c.incidences*(splitCost+entryCost)) && typicalSize(&c.sets) <= signatureSize {
			*c.sifted = c.try(newSifting, func(x method) []*sieve { return x.(*sifting).sieves })
		}
	}
	return *c.sifted
}

type sifting struct {
	*ranked
	sieves []*sieve
}

func newSifting(j *job.Job, p *pruned) (method, outlook) { return newRanked(j, p).sifting(j) }

func (r *ranked) sifting(j *job.Job) (method, outlook) {
	if r.similar == nil || r.similar.asSmaller == nil {
		x := newSieve(j, &r.sets, r.needs, r.needs)
		return &sifting{r, []*sieve{x}}, sifted(x)
	}
	// One sieve finds the pairs whose earlier row is the smaller, and one the rest. The first has the longer lists.
	smaller := needs{r.s, r.similar.asSmaller}
	x := &sifting{r, []*sieve{newSieve(j, &r.sets, r.needs, smaller), newSieve(j, &r.sets, smaller, r.needs)}}
	return x, sifted(x.sieves[0])
}

func sifted(x *sieve) outlook {
	return outlook{steps: x.pairs, mostEdges: x.pairs, verifies: true, instead: Signature}
}

func (x *sifting) load(i int) (steps int64) {
	for _, s := range x.sieves {
		steps += s.load(i)
	}
	return steps
}

func (x *sifting) free(j *job.Job) {
	for _, s := range x.sieves {
		s.free(j)
	}
	x.ranked.free(j)
}

type signatureWorker struct {
	sieves []*sieve
	verifier
}

func (x *sifting) newWorker(j *job.Job) worker { return &signatureWorker{x.sieves, x.newVerifier(j)} }

func (w *signatureWorker) Row(i, _ int) (neighbors, overlaps []int32) {
	for _, s := range w.sieves {
		neighbors = s.sift(&w.scratch, i, len(neighbors))
	}
	return w.verify(i, neighbors)
}
