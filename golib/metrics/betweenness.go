package metrics

import (
	"math/rand/v2"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/cover"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

// Sampling asks for an unbiased estimate of betweenness, from so many sources that are drawn without replacement.
// With no Sources, or with one for every vertex, the answer is exact.
type Sampling struct {
	Sources int
	Seed    uint64
}

// draw chooses among n vertices.
func (s Sampling) draw(j *job.Job, n int) []int32 {
	all, random := hypergraph.Identity(j, n), rand.New(rand.NewPCG(s.Seed, 0))
	if s.Sources <= 0 || s.Sources >= n {
		return all
	}
	for k := range s.Sources {
		other := k + random.IntN(n-k)
		all[k], all[other] = all[other], all[k]
	}
	return all[:s.Sources]
}

// Betweenness gives, for each vertex, the sum over unordered pairs of other vertices of the share of
// their shortest paths that pass through it.
func (g *Graph) Betweenness(j *job.Job) []float64 { return g.SampledBetweenness(j, Sampling{}) }

// SampledBetweenness estimates Betweenness.
func (g *Graph) SampledBetweenness(j *job.Job, sampling Sampling) []float64 {
	peeled := peel(j, g)
	return g.betweenness(j, peeled, planTally(j, peeled.core), sampling)
}

// BetweennessFrom gives, for each vertex, the sum over the sources and all other targets of the share of their
// shortest paths that pass through it. These are the dependencies of Brandes (2001).
func (g *Graph) BetweennessFrom(j *job.Job, sources []int32) []float64 {
	asSource := job.Zeros[int32](j, len(g.weights))
	for _, v := range sources {
		if v < 0 || int(v) >= len(g.vertexOf) {
			j.Reject("source %d is not among the %d vertices", v, len(g.vertexOf))
		}
		asSource[g.vertexOf[v]]++
	}
	// Nothing is peeled, since that would count the pairs in the trees from every source.
	plan := planTally(j, g)
	shares := coreScores(j, &peeling{core: g, masses: g.weights}, plan.build(j, g), asSource)
	return unfold(j, g, func(v int32) float64 { return sumOf(shares, v) })
}

// sumOf adds up what each thread found for a vertex.
func sumOf(shares [][]fixed, v int32) float64 {
	var score fixed
	for _, share := range shares {
		score.add(share[v])
	}
	return score.float()
}

// BetweennessOf gives the hyperedges that have an edge in the s-line graph of a clean hypergraph, and their
// betweenness. An estimate needs no more memory than the incidences do, though it is far slower within that.
func BetweennessOf(j *job.Job, h *hypergraph.Hypergraph, s int, sampling Sampling) (ids []int32, values []float64) {
	// In nanoseconds over all the depths of 16 sources and back, and in links.
	const summedLinkCost, summedCliqueCost = 5.0, 16.0
	survey := cover.NewSurvey(j, h, s)
	sources, isSampled := survey.Rows(), sampling.Sources > 0 && sampling.Sources < h.NumEdges()
	if isSampled {
		sources = min(sources, sampling.Sources)
	}
	edgesFit := func() bool {
		return cover.Fits(j, cover.EdgeBytes*survey.MostEdges()) || cover.Fits(j, cover.EdgeBytes*survey.LikelyEdges())
	}
	if c := survey.Promising(summedLinkCost * float64(sources/simd.Width+1)); c != nil {
		ids, g := c.IDs, fromCover(j, c)
		peeled := peel(j, g)
		plan := planTally(j, peeled.core)
		fits := cover.Fits(j, excessBytes*plan.pairs)
		cheaper := g.cost(summedCliqueCost)+excessCost*plan.pairs < 2*survey.LikelyEdges()
		if fits && cheaper || !edgesFit() && (fits || !isSampled) {
			survey.Free()
			g.links.Free(j)
			return ids, g.betweenness(j, peeled, plan, sampling)
		}
		plan.free(j)
		peeled.free(j)
		g.free(j)
	}
	if isSampled && !edgesFit() {
		survey.Free()
		return betweennessByCounting(j, h, s, sampling)
	}
	c := survey.Edges()
	return c.IDs, fromCover(j, c).SampledBetweenness(j, sampling)
}

// betweenness counts the pairs with an end in the trees of a vertex exactly, whatever is sampled.
func (g *Graph) betweenness(j *job.Job, peeled *peeling, plan tallyPlan, sampling Sampling) []float64 {
	drawn, asSource := sampling.draw(j, len(g.vertexOf)), job.Zeros[int32](j, len(peeled.masses))
	for _, v := range drawn {
		asSource[peeled.roots[g.vertexOf[v]]]++
	}
	shares := coreScores(j, peeled, plan.build(j, peeled.core), asSource)
	scale := float64(len(g.vertexOf)) / float64(len(drawn)) / 2
	return unfold(j, g, func(v int32) float64 {
		score := 0.0
		if vertex := peeled.inCore[v]; vertex >= 0 {
			score = sumOf(shares, vertex)
		}
		return score*scale + float64(peeled.pairs[v])/float64(g.weights[v])
	})
}

// betweennessByCounting stores no graph: it finds the neighbours of a hyperedge each time that it needs them.
func betweennessByCounting(j *job.Job, h *hypergraph.Hypergraph, s int, sampling Sampling) (ids []int32, values []float64) {
	if h = h.DenseNodes(j); !h.Check(j) {
		hypergraph.RejectChanged(j)
	}
	ids = linegraph.Components(j, h, s, false).Members
	hypergraph.Sort(j, ids)
	all := h.CSR(j)
	sets := all.Select(j, ids)
	n, dual, ones := len(ids), sets.Transpose(j), job.Filled[int32](j, len(ids), 1)
	drawn := sampling.draw(j, n)
	j.Stage("betweenness")
	j.Expect(int64(len(drawn)))
	shares := make([][]fixed, min(j.Threads(), len(drawn)))
	j.Parallel(len(shares), func(thread int) {
		counts, found, gains := job.Zeros[int32](j, n), job.Make[int32](j, n+1), job.Zeros[float64](j, n)
		w := newWide(j, ones, ones, func(v int32) []int32 { return inAtLeast(j, &dual, sets.Row(int(v)), s, counts, found) })
		shares[thread] = job.Zeros[fixed](j, n)
		for k := thread; k < len(drawn); k += len(shares) {
			w.run(drawn[k], 1, gains)
			for v, gain := range gains {
				shares[thread][v].add(toFixed(gain))
			}
			clear(gains)
			j.Advance(1)
		}
	})
	values = job.Make[float64](j, n)
	for v := range values {
		values[v] = sumOf(shares, int32(v)) * float64(n) / float64(len(drawn)) / 2
	}
	return ids, values
}
