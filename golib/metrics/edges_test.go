package metrics_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
)

func drawGraph(t *rapid.T) (graph, linegraph.Edges) {
	sets, s := testkit.DrawSets(t, 100), testkit.DrawS(t)
	g, edges := adjacency(sets, s), linegraph.Edges{}
	for _, e := range sets.Edges(s) {
		edges.Src, edges.Dst = append(edges.Src, e.Src), append(edges.Dst, e.Dst)
	}
	return g, edges
}

func TestMeasuresOfStoredEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, edges := drawGraph(t)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			triangles, components := metrics.FromEdges(j, len(g), edges.Src, edges.Dst).Triangles(j), edges.Components(j, len(g))
			for v, neighbors := range g {
				want := int64(0)
				for k, a := range neighbors {
					for _, b := range neighbors[:k] {
						if _, adjacent := slices.BinarySearch(g[a], b); adjacent {
							want++
						}
					}
				}
				depths, _ := g.search(int32(v))
				for u, depth := range depths {
					if triangles[v] != want || (depth >= 0) != (components[u] == components[v]) {
						t.Fatalf("vertex %d: %d triangles, want %d; components %v", v, triangles[v], want, components)
					}
				}
			}
		})
	})
}

func TestBetweennessFromGivenSources(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, edges := drawGraph(t)
		var sources []int32
		depths, paths := make([][]int32, len(g)), make([][]big.Float, len(g))
		for v := range g {
			depths[v], paths[v] = g.search(int32(v))
			if rapid.Bool().Draw(t, "is a source") {
				sources = append(sources, int32(v))
			}
		}
		count := func(a, b int) float64 { value, _ := paths[a][b].Float64(); return value }
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			for v, got := range metrics.FromEdges(j, len(g), edges.Src, edges.Dst).BetweennessFrom(j, sources) {
				want := 0.0
				for _, a := range sources {
					for b, rest := range depths[v] {
						if depths[v][a] > 0 && rest > 0 && depths[v][a]+rest == depths[a][b] {
							want += count(v, int(a)) * count(v, b) / count(int(a), b)
						}
					}
				}
				if !near(got, want) {
					t.Fatalf("vertex %d: got %v, want %v", v, got, want)
				}
			}
		})
	})
}

func TestBadEdgesAreRejected(t *testing.T) {
	for _, ends := range [][2][]int32{{{0}, {}}, {{1}, {1}}, {{-1}, {1}}, {{0}, {3}}, {{0, 0}, {1, 1}}, {{1, 0}, {2, 1}}} {
		err := job.Run(job.Options{}, func(j *job.Job) { metrics.FromEdges(j, 3, ends[0], ends[1]) })
		if _, rejected := err.(job.InputError); !rejected {
			t.Errorf("%v: %v", ends, err)
		}
	}
}

func TestLaplacianSolves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := append(testkit.DrawSets(t, 100), nil, nil)
		for i := range sets {
			sets[i] = append(sets[i], int32(5000+i), int32(5001+i))
		}
		g, currents := adjacency(sets, 1), make([]float64, len(sets))
		currents[0], currents[len(sets)/2] = 1, -1
		testkit.Run(t, 1, func(j *job.Job) {
			line := linegraph.Build(j, sets.Hypergraph(j), 1)
			if _, done := metrics.FactorLaplacian(j, len(g), line.Src, line.Dst, 0); done {
				t.Fatal("it took no steps")
			}
			factor, _ := metrics.FactorLaplacian(j, len(g), line.Src, line.Dst, 1e9)
			potentials := factor.Solve(j, currents)
			for v, neighbors := range g {
				leaving := 0.0
				for _, u := range neighbors {
					leaving += potentials[v] - potentials[u]
				}
				if !(math.Abs(leaving-currents[v]) < 1e-9) {
					t.Fatalf("%v leaves vertex %d, want %v", leaving, v, currents[v])
				}
			}
		})
	})
}
