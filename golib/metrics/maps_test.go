package metrics_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/simd"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
)

func edgeRanks(t testkit.T, g weighted, most int) (ranks []int32) {
	testkit.RunFreeing(t, 2, func(j *job.Job) {
		found := g.EdgeRanks(j, most)
		ranks = slices.Clone(found)
		job.Free(j, found)
	})
	return ranks
}

func layout(t testkit.T, g weighted, threads int, seed uint64) (points []complex128) {
	testkit.RunFreeing(t, threads, func(j *job.Job) {
		found := g.Layout(j, seed)
		for xy := range slices.Chunk(found, 2) {
			points = append(points, complex(xy[0], xy[1]))
		}
		job.Free(j, found)
	})
	return points
}

func apart(a, b complex128) float64 { return math.Hypot(real(a-b), imag(a-b)) }

// kruskal returns the weights of a maximum spanning forest of the chosen edges, and a name for each vertex's component.
func kruskal(g weighted, isChosen func(k int) bool) (weights []float64, component []int) {
	var order []int
	for k := range g.Src {
		if isChosen(k) && weightOf(g, k) > 0 {
			order = append(order, k)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(weightOf(g, b), weightOf(g, a)) })
	for v := range g.Vertices {
		component = append(component, v)
	}
	for _, k := range order {
		if kept, lost := component[g.Src[k]], component[g.Dst[k]]; kept != lost {
			weights = append(weights, weightOf(g, k))
			for v := range component {
				if component[v] == lost {
					component[v] = kept
				}
			}
		}
	}
	return weights, component
}

func TestRankZeroIsAMaximumSpanningForest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawWeighted(t, 40)
		ranks := edgeRanks(t, g, rapid.IntRange(0, 3).Draw(t, "most"))
		want, _ := kruskal(g, func(int) bool { return true })
		got, _ := kruskal(g, func(k int) bool { return ranks[k] == 0 })
		if others := slices.DeleteFunc(slices.Clone(ranks), func(r int32) bool { return r == 0 }); !slices.Equal(got, want) || len(ranks)-len(others) != len(want) {
			t.Fatalf("the ranks %v give the weights %v, want %v", ranks, got, want)
		}
	})
}

func TestOtherRanksArePlacesAtAnEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, most := drawWeighted(t, 30), rapid.IntRange(0, 9).Draw(t, "most")
		for k, rank := range edgeRanks(t, g, most) {
			best, worst := most+1, most+1 // as ties are broken
			for _, v := range []int32{g.Src[k], g.Dst[k]} {
				heavier, asHeavy := 0, 0
				for other := range g.Src {
					if order := cmp.Compare(weightOf(g, other), weightOf(g, k)); (g.Src[other] == v || g.Dst[other] == v) && order >= 0 {
						heavier, asHeavy = heavier+order, asHeavy+1
					}
				}
				if weightOf(g, k) > 0 {
					best, worst = min(best, heavier+1), min(worst, asHeavy)
				}
			}
			if rank != 0 && (int(rank) < best || int(rank) > worst) {
				t.Fatalf("edge %d has the rank %d, want %d to %d", k, rank, best, worst)
			}
		}
	})
}

func TestALayoutRepeatsAndKeepsComponentsApart(t *testing.T) {
	testkit.SkipIfShort(t)
	rapid.Check(t, func(t *rapid.T) {
		g, seed := drawWeighted(t, 40), rapid.Uint64().Draw(t, "seed")
		points := layout(t, g, 1, seed)
		if len(points) != g.Vertices || !slices.Equal(points, layout(t, g, testkit.Vary(t), seed)) { // NaN would differ too
			t.Fatalf("it does not repeat: %v", points)
		}
		_, component := kruskal(g, func(int) bool { return true })
		for v := range points {
			for u := range v {
				if distance := apart(points[u], points[v]); distance < 0.02 || distance < 1.7 && component[u] != component[v] {
					t.Fatalf("%d and %d are only %v apart", u, v, distance)
				}
			}
		}
	})
}

func TestAMeshIsLaidFlatOnAnyThreads(t *testing.T) {
	const side = 22
	g := weighted{Vertices: side * side}
	for v := range int32(g.Vertices) {
		if (v+1)%side > 0 {
			g.Src, g.Dst = append(g.Src, v), append(g.Dst, v+1)
		}
		if v+side < side*side {
			g.Src, g.Dst = append(g.Src, v), append(g.Dst, v+side)
		}
	}
	points := layout(t, g, 3, 1)
	for k := range g.Src {
		if length := apart(points[g.Src[k]], points[g.Dst[k]]); !(length > 0.3 && length < 2) {
			t.Fatalf("edge %d has the length %v", k, length)
		}
	}
	if across := apart(points[0], points[len(points)-1]); across < side {
		t.Fatalf("opposite corners are only %v apart", across)
	}
	testkit.SkipIfShort(t)
	defer func(saved simd.Level) { simd.Active = saved }(simd.Active)
	simd.Active = simd.Go
	if !slices.Equal(points, layout(t, g, 1, 1)) || slices.Equal(points, layout(t, g, 1, 2)) {
		t.Fatal("the seed alone must decide")
	}
}

func TestOnlyTheWeightsShowTheGroups(t *testing.T) {
	const groups = 4
	g, random := weighted{Vertices: 60}, rand.New(rand.NewPCG(1, 0))
	for a := range int32(g.Vertices) {
		for b := a + 1; int(b) < g.Vertices; b++ {
			weight := 1 + random.Float64()
			if a%groups == b%groups {
				weight++
			}
			g.Src, g.Dst, g.Weights = append(g.Src, a), append(g.Dst, b), append(g.Weights, weight)
		}
	}
	points := layout(t, g, 1, 0)
	for v, at := range points {
		others := slices.Delete(slices.Clone(points), v, v+1)
		nearest := slices.MinFunc(others, func(a, b complex128) int { return cmp.Compare(apart(a, at), apart(b, at)) })
		if u := slices.Index(points, nearest); u%groups != v%groups {
			t.Fatalf("%d is nearest to %d, of another group", v, u)
		}
	}
}

func TestMapsRejectBadGraphs(t *testing.T) {
	for _, g := range []weighted{
		{Vertices: 2, Src: []int32{0}, Dst: []int32{2}},
		{Vertices: 2, Src: []int32{1}, Dst: []int32{1}},
		{Vertices: 2, Src: []int32{0}},
		{Vertices: 2, Src: []int32{0}, Dst: []int32{1}, Weights: []float64{math.NaN()}},
	} {
		for _, work := range []func(*job.Job){func(j *job.Job) { g.Layout(j, 0) }, func(j *job.Job) { g.EdgeRanks(j, 1) }} {
			if err := job.Run(job.Options{}, work); !errors.As(err, new(job.InputError)) {
				t.Errorf("%v gave %v", g, err)
			}
		}
	}
}
