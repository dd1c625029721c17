package metrics_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
)

type weighted = metrics.Weighted[float64]

// drawWeighted draws a line graph with isolated vertices, whose weights are absent, partly zero, or of any magnitude.
func drawWeighted(t *rapid.T, most int) weighted {
	sets := testkit.DrawSets(t, most)
	g, random := weighted{Vertices: len(sets)}, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "weights"), 0))
	weigh := rapid.SampledFrom([]func() float64{
		nil, func() float64 { return float64(random.IntN(3)) }, random.ExpFloat64,
		func() float64 { return math.Pow(10, 200*random.Float64()-100) },
	}).Draw(t, "weigh")
	for _, edge := range sets.Edges(rapid.IntRange(1, 3).Draw(t, "s")) {
		if g.Src, g.Dst = append(g.Src, edge.Src), append(g.Dst, edge.Dst); weigh != nil {
			g.Weights = append(g.Weights, weigh())
		}
	}
	return g
}

func weightOf(g weighted, k int) float64 {
	if g.Weights == nil {
		return 1
	}
	return g.Weights[k]
}

func strengthsOf(g weighted) (strengths []float64, total float64) {
	strengths = make([]float64, g.Vertices)
	for k := range g.Src {
		strengths[g.Src[k]] += weightOf(g, k)
		strengths[g.Dst[k]] += weightOf(g, k)
		total += 2 * weightOf(g, k)
	}
	return strengths, total
}

func modularity(g weighted, community []int32, resolution float64) (sum float64) {
	strengths, total := strengthsOf(g)
	totals := make([]float64, g.Vertices)
	for v, c := range community {
		totals[c] += strengths[v] / total
	}
	for k := range g.Src {
		if community[g.Src[k]] == community[g.Dst[k]] {
			sum += 2 * weightOf(g, k) / total
		}
	}
	for _, share := range totals {
		sum -= resolution * share * share
	}
	return sum
}

func communities(t testkit.T, g weighted, threads int, resolution float64, seed uint64) (found []int32) {
	testkit.RunFreeing(t, threads, func(j *job.Job) {
		result := g.Communities(j, resolution, seed)
		found = slices.Clone(result)
		job.Free(j, result)
	})
	return found
}

func TestCommunitiesAreConnectedOrderedAndRepeatable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, threads, seed := drawWeighted(t, 90), testkit.Vary(t), rapid.Uint64().Draw(t, "seed")
		resolution := rapid.SampledFrom([]float64{1, 0, 0.3, 3, 1e300}).Draw(t, "resolution")
		found := communities(t, g, threads, resolution, seed)
		if alone := communities(t, g, 1, resolution, seed); !slices.Equal(found, alone) {
			t.Fatalf("%v on %d threads, and %v on one", found, threads, alone)
		}
		sizes, inside := make([]int, g.Vertices), linegraph.Edges{}
		for _, c := range found {
			sizes[c]++
		}
		for k := range g.Src {
			if found[g.Src[k]] == found[g.Dst[k]] && weightOf(g, k) > 0 {
				inside.Src, inside.Dst = append(inside.Src, g.Src[k]), append(inside.Dst, g.Dst[k])
			}
		}
		testkit.Run(t, 1, func(j *job.Job) {
			pieces := inside.Components(j, g.Vertices)
			if g.Vertices > 0 && slices.Max(pieces) != slices.Max(found) {
				t.Fatalf("%v has the pieces %v", found, pieces)
			}
		})
		if !slices.IsSortedFunc(sizes, func(a, b int) int { return b - a }) {
			t.Fatalf("the sizes are %v", sizes)
		}
	})
}

// bestModularity tries every way to put the vertices from v on in the communities so far, or in new ones.
func bestModularity(g weighted, community []int32, v int, used int32, resolution float64) float64 {
	if v == g.Vertices {
		return modularity(g, community, resolution)
	}
	best := math.Inf(-1)
	for c := range used + 1 {
		community[v] = c
		best = max(best, bestModularity(g, community, v+1, max(used, c+1), resolution))
	}
	return best
}

func TestCommunitiesOfTinyGraphsAreNearlyTheBest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, resolution := drawWeighted(t, 8), rapid.SampledFrom([]float64{1, 0.5, 2}).Draw(t, "resolution")
		got := modularity(g, communities(t, g, 1, resolution, 0), resolution)
		if best := bestModularity(g, make([]int32, g.Vertices), 0, 0, resolution); got < best-0.03 {
			t.Fatalf("a modularity of %v, where the best is %v", got, best)
		}
	})
}

// This graph is large enough for batches of many vertices, in which moves can conflict.
func TestPlantedCommunitiesAreFound(t *testing.T) {
	const n, groups = 3000, 12
	g, random, planted := weighted{Vertices: n}, rand.New(rand.NewPCG(1, 2)), make([]int32, n)
	for a := range int32(n) {
		planted[a] = a % groups
		for b := a + 1; b < n; b++ {
			if chance := random.Float64(); chance < 0.002 || chance < 0.06 && b%groups == planted[a] {
				g.Src, g.Dst = append(g.Src, a), append(g.Dst, b)
			}
		}
	}
	found := communities(t, g, 3, 1, 7)
	if got, want := modularity(g, found, 1), modularity(g, planted, 1); got < want-1e-9 || slices.Max(found) != groups-1 {
		t.Fatalf("%d communities of modularity %v, where those planted have %v", slices.Max(found)+1, got, want)
	}
	if !slices.Equal(found, communities(t, g, 1, 1, 7)) {
		t.Fatal("one thread finds others")
	}
}

// checkPageRank takes one step of the walk, which must change nothing.
func checkPageRank(t testkit.T, g weighted, threads int, alpha float64) {
	testkit.RunFreeing(t, threads, func(j *job.Job) {
		ranks := g.PageRank(j, alpha)
		defer job.Free(j, ranks)
		strengths, _ := strengthsOf(g)
		next, jumping := make([]float64, g.Vertices), 1-alpha
		for k, a := range g.Src {
			if b, weight := g.Dst[k], weightOf(g, k); weight > 0 {
				next[a] += alpha * ranks[b] * (weight / strengths[b])
				next[b] += alpha * ranks[a] * (weight / strengths[a])
			}
		}
		for v, strength := range strengths {
			if strength == 0 {
				jumping += alpha * ranks[v]
			}
		}
		change := 0.0
		for v := range next {
			change += math.Abs(next[v] + jumping/float64(g.Vertices) - ranks[v])
		}
		if !(change <= 1e-11*(1-alpha)+1e-14) {
			t.Fatalf("a step changes the ranks by %v", change)
		}
	})
}

func TestPageRankIsStationary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		checkPageRank(t, drawWeighted(t, 90), testkit.Vary(t), rapid.SampledFrom([]float64{0.85, 0, 0.1, 0.99}).Draw(t, "alpha"))
	})
}

// A walk on this path nearly always goes on, as in a directed graph, where Chebyshev's method diverges.
func TestPageRankWithSteeplyRisingWeights(t *testing.T) {
	g := weighted{Vertices: 300}
	for v := range int32(g.Vertices - 1) {
		g.Src, g.Dst, g.Weights = append(g.Src, v), append(g.Dst, v+1), append(g.Weights, math.Pow(100, float64(v-150)))
	}
	checkPageRank(t, g, 1, 0.85)
	checkPageRank(t, g, 1, 0.99)
}

// Rounding is at its worst at a hub, and in a bipartite graph. The ranks of a star have a closed form.
func TestPageRankOfStars(t *testing.T) {
	for leaves, alpha := range map[int]float64{1_000_000: 0.85, 20_000: 0.99, 1000: 0.99999} {
		g, n := weighted{Vertices: leaves + 1, Src: make([]int32, leaves)}, float64(leaves+1)
		for v := range int32(leaves) {
			g.Dst = append(g.Dst, v+1)
		}
		testkit.Run(t, 2, func(j *job.Job) {
			if hub, wanted := g.PageRank(j, alpha)[0], (alpha+(1-alpha)/n)/(1+alpha); !(math.Abs(hub-wanted) <= 1e-11) {
				t.Errorf("%d leaves, alpha %v: the hub has %v, not %v", leaves, alpha, hub, wanted)
			}
		})
	}
}

func TestBadWeightedGraphsAreRejected(t *testing.T) {
	edge := func(src, dst int32, weights ...float64) weighted {
		return weighted{Vertices: 2, Src: []int32{src}, Dst: []int32{dst}, Weights: weights}
	}
	graphs := []weighted{edge(1, 0), edge(0, 2), edge(-1, 1), edge(0, 1, 1, 1), edge(0, 1, -1), edge(0, 1, math.NaN()), edge(0, 1, math.Inf(1))}
	for _, g := range graphs {
		for _, work := range []func(*job.Job){func(j *job.Job) { g.Communities(j, 1, 0) }, func(j *job.Job) { g.PageRank(j, 0.5) }} {
			if _, isRejected := job.Run(job.Options{}, work).(job.InputError); !isRejected {
				t.Errorf("%v was not rejected", g)
			}
		}
	}
}
