package metrics_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/metrics"
)

type graph [][]int32

func adjacency(sets testkit.Sets, s int) graph {
	g := make(graph, len(sets))
	for _, e := range sets.Edges(s) {
		g[e.Src], g[e.Dst] = append(g[e.Src], e.Dst), append(g[e.Dst], e.Src)
	}
	return g
}

// search gives each vertex's depth, or -1, and its number of shortest paths.
func (g graph) search(source int32) (depths []int32, paths []big.Float) {
	depths, paths = slices.Repeat([]int32{-1}, len(g)), make([]big.Float, len(g))
	depths[source] = 0
	paths[source].SetInt64(1)
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		for _, u := range g[queue[0]] {
			if depths[u] < 0 {
				depths[u], queue = depths[queue[0]]+1, append(queue, u)
			}
			if depths[u] == depths[queue[0]]+1 {
				paths[u].Add(&paths[u], &paths[queue[0]])
			}
		}
	}
	return depths, paths
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11*math.Abs(b) }

// Betweenness is checked against its definition, pair by pair.
func TestCentralities(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 150), testkit.DrawS(t)
		g := adjacency(sets, s)
		depths, paths := make([][]int32, len(g)), make([][]float64, len(g))
		for v := range g {
			var exact []big.Float
			depths[v], exact = g.search(int32(v))
			for k := range exact {
				count, _ := exact[k].Float64()
				paths[v] = append(paths[v], count)
			}
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			line := linegraph.Build(j, sets.Hypergraph(j), s)
			folded := metrics.NewGraph(j, line)
			got, between := folded.Distances(j), folded.Betweenness(j)
			if diameter := folded.Diameter(j); diameter != int(slices.Max(append(slices.Concat(depths...), 0))) {
				t.Fatalf("diameter %d", diameter)
			}
			for k, v := range line.IDs {
				var harmonic, total, others, through float64
				for a, depth := range depths[v] {
					if depth <= 0 {
						continue
					}
					harmonic, total, others = harmonic+1/float64(depth), total+float64(depth), others+1
					for b, rest := range depths[v][:a] {
						if rest > 0 && depth+rest == depths[a][b] {
							through += paths[v][a] * paths[v][b] / paths[a][b]
						}
					}
				}
				if !near(got.Harmonic[k], harmonic) || !near(got.Closeness[k], others/total) ||
					got.Eccentricity[k] != slices.Max(depths[v]) || !near(between[k], through) {
					t.Fatalf("hyperedge %d: betweenness %v, want %v; harmonic %v, want %v", v, between[k], through, got.Harmonic[k], harmonic)
				}
			}
		})
	})
}

// In layers that are fully linked to the next, paths pass 1e308, and every vertex of a layer is alike.
func TestBetweennessPastTheRangeOfFloats(t *testing.T) {
	const layers, width = 700, 3
	sets := make(testkit.Sets, layers*width)
	for node := range (layers - 1) * width * width {
		layer, a, b := node/(width*width), node/width%width, node%width
		sets[layer*width+a] = append(sets[layer*width+a], int32(node))
		sets[(layer+1)*width+b] = append(sets[(layer+1)*width+b], int32(node))
	}
	// A leaf hangs from each end.
	for k, end := range []int{0, len(sets) - 1} {
		node := int32(layers*width*width + k)
		sets = append(sets, []int32{node})
		sets[end] = append(sets[end], node)
	}
	testkit.Run(t, 2, func(j *job.Job) {
		got := metrics.NewGraph(j, linegraph.Build(j, sets.Hypergraph(j), 1)).Betweenness(j)
		for layer := 2; layer < layers-2; layer++ {
			// Pairs on either side, and pairs within an adjacent layer, which have two layers to choose from.
			want := float64((width*layer+1)*(width*(layers-1-layer)+1))/width + 2*float64(width*(width-1)/2)/(2*width)
			if !near(got[layer*width], want) {
				t.Fatalf("layer %d: got %v, want %v", layer, got[layer*width], want)
			}
		}
	})
}

// Sparse graphs of many batches, where the double sweep often falls short.
func TestDiameterIsTheGreatestEccentricity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		sets := make(testkit.Sets, 100+random.IntN(500))
		nodes := int32(len(sets)/2 + random.IntN(len(sets)))
		for i := range sets {
			sets[i] = []int32{random.Int32N(nodes), random.Int32N(nodes)}
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			g := metrics.NewGraph(j, linegraph.Build(j, sets.Hypergraph(j), 1))
			if got, want := g.Diameter(j), slices.Max(g.Distances(j).Eccentricity); got != int(want) {
				t.Fatalf("got %d, want %d", got, want)
			}
		})
	})
}

func TestSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := append(testkit.DrawSets(t, 150), nil), testkit.DrawS(t)
		g, source := adjacency(sets, s), rapid.Int32Range(0, int32(len(sets)-1)).Draw(t, "source")
		testkit.Run(t, 1, func(j *job.Job) {
			h := sets.Hypergraph(j)
			rows := h.CSR(j)
			tree := metrics.Search(j, h, rows.Transpose(j).Hypergraph(), s, source, -1, -1)
			got := slices.Repeat([]int32{-1}, len(sets))
			for k, v := range tree.Reached {
				if got[v] = tree.Depths[k]; k > 0 && !slices.Contains(g[v], tree.Reached[tree.Parents[k]]) {
					t.Fatalf("%d is no neighbour of its parent", v)
				}
			}
			if want, _ := g.search(source); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		})
	})
}
