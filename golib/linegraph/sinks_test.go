package linegraph_test

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/engine/filter"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/overlap"
	"slinego/golib/rows"
)

// slowComponents spreads the least position along the edges until nothing changes.
func slowComponents(m int, edges []testkit.Edge, singletons bool) (components [][]int32) {
	least := make([]int32, m)
	for x := range least {
		least[x] = int32(x)
	}
	for changed := true; changed; {
		changed = false
		for _, e := range edges {
			if a, b := least[e.Src], least[e.Dst]; a != b {
				least[e.Src], least[e.Dst], changed = min(a, b), min(a, b), true
			}
		}
	}
	components = make([][]int32, m)
	for x, root := range least {
		components[root] = append(components[root], int32(x))
	}
	return slices.DeleteFunc(components, func(c []int32) bool { return len(c) == 0 || len(c) == 1 && !singletons })
}

func TestComponents(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s, singletons := testkit.DrawSets(t, 100), testkit.DrawS(t), rapid.Bool().Draw(t, "singletons")
		want := slowComponents(len(sets), sets.Edges(s), singletons)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			h := sets.Hypergraph(j)
			byTiles := linegraph.ComponentsOf(j, overlap.Prepare(j, h, s, overlap.Tiles), len(sets), singletons)
			for _, groups := range []hypergraph.CSR{linegraph.Components(j, h, s, singletons), byTiles} {
				got := [][]int32{}
				for c := range groups.Rows() {
					got = append(got, groups.Row(c))
				}
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("got %v, want %v", got, want)
				}
			}
		})
	})
}

func TestProfile(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, sMin := testkit.DrawSets(t, 60), testkit.DrawS(t)
		var want [][4]int64
		for s, edges := sMin, sets.Edges(sMin); len(edges) > 0; s++ {
			row := [4]int64{int64(len(edges))}
			for _, component := range slowComponents(len(sets), edges, false) {
				row = [4]int64{row[0], row[1] + int64(len(component)), row[2] + 1, max(row[3], int64(len(component)))}
			}
			want = append(want, row)
			edges = slices.DeleteFunc(edges, func(e testkit.Edge) bool { return int(e.Weight) == s })
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			h := sets.Hypergraph(j)
			byTiles := linegraph.ProfileOf(j, overlap.Prepare(j, h, sMin, overlap.Tiles))
			for _, p := range []linegraph.Profile{linegraph.NewProfile(j, h, sMin), byTiles} {
				var got [][4]int64
				for k := range p.Edges {
					got = append(got, [4]int64{p.Edges[k], p.Vertices[k], p.Components[k], p.Largest[k]})
				}
				if !slices.Equal(got, want) {
					t.Fatalf("got %v, want %v", got, want)
				}
			}
		})
	})
}

func TestAtLeast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 150), testkit.DrawS(t)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			if got := unsqueeze(t, linegraph.Build(j, sets.Hypergraph(j), 1).AtLeast(j, s)); !slices.Equal(got, sets.Edges(s)) {
				t.Fatalf("got %v", got)
			}
		})
	})
}

func TestFilter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := testkit.DrawSets(t, 150)
		edgePeriod, vertexPeriod := rapid.IntRange(0, 4).Draw(t, "edges"), rapid.IntRange(0, 4).Draw(t, "vertices")
		drops := func(period, k int) bool { return period > 0 && k%period == 0 }
		marks := func(period, n int) (marks []uint8) {
			for k := 0; k < n && period > 0; k++ {
				marks = append(marks, uint8(k%period))
			}
			return marks
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			whole := linegraph.Build(j, sets.Hypergraph(j), 1)
			var want []testkit.Edge
			for k, edge := range sets.Edges(1) {
				if !drops(edgePeriod, k) && !drops(vertexPeriod, int(whole.Src[k])) && !drops(vertexPeriod, int(whole.Dst[k])) {
					want = append(want, edge)
				}
			}
			part := whole.Filter(j, marks(edgePeriod, len(whole.Src)), marks(vertexPeriod, len(whole.IDs)))
			if got := unsqueeze(t, part); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		})
	})
}

func TestStreamOfEveryRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 150), testkit.DrawS(t)
		batchSize, ranges := rapid.IntRange(1, 3000).Draw(t, "batch"), rapid.IntRange(1, 9).Draw(t, "ranges")
		var got []testkit.Edge
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			engine := overlap.Prepare(j, sets.Hypergraph(j), s, rapid.SampledFrom(kernels).Draw(t, "kernel"))
			cuts, _ := linegraph.Split(j, engine, len(sets), 1<<40, ranges, ranges)
			for k := range len(cuts) - 1 {
				start := len(got)
				linegraph.Stream(j, engine, int(cuts[k]), int(cuts[k+1]), batchSize, func(batch linegraph.Edges) {
					if len(batch.Src) > batchSize || (len(got)-start)%batchSize != 0 {
						t.Fatalf("a batch of %d after %d edges", len(batch.Src), len(got)-start)
					}
					for e := range batch.Src {
						got = append(got, testkit.Edge{Src: batch.Src[e], Dst: batch.Dst[e], Weight: batch.Weight[e]})
					}
				})
			}
		})
		if !slices.Equal(got, sets.Edges(s)) {
			t.Fatalf("got %v", got)
		}
	})
}

// checkStream streams the 1-line graph within a budget, and checks the order and the number of its edges.
func checkStream(t *testing.T, sets testkit.Sets, kernel overlap.Kernel, budget int64, want int) {
	t.Helper()
	edges, last, heap := 0, [2]int32{}, &testkit.CheckedHeap{}
	err := job.Run(job.Options{MaxMemory: budget, Threads: 2, Allocator: heap}, func(j *job.Job) {
		linegraph.Stream(j, overlap.Prepare(j, sets.Hypergraph(j), 1, kernel), 0, len(sets), 1000, func(batch linegraph.Edges) {
			for e := range batch.Src {
				next := [2]int32{batch.Src[e], batch.Dst[e]}
				if slices.Compare(last[:], next[:]) >= 0 {
					t.Fatalf("%v after %v", next, last)
				}
				edges, last = edges+1, next
			}
			job.Free(j, batch.Src, batch.Dst, batch.Weight)
		})
	})
	if err != nil || heap.Overrun || edges != want {
		t.Errorf("%d edges, want %d; error %v, overrun %v", edges, want, err, heap.Overrun)
	}
}

func TestStreamStaysWithinASmallBudget(t *testing.T) {
	const m = 3000
	checkStream(t, star(m), overlap.Auto, 2<<20, m*(m-1)/2)
}

// The estimate of the tiles spreads the edges over all the rows, but they lie in the first few.
func TestStreamStaysWithinItsBudgetWhereEdgesCluster(t *testing.T) {
	testkit.SkipIfShort(t)
	const m, dense = 20_000, 2500
	for _, areTwins := range []bool{false, true} {
		sets := make(testkit.Sets, m)
		for i := range sets {
			if sets[i] = []int32{int32(1 + i/2)}; i < dense && areTwins {
				sets[i] = []int32{0, int32(1 + i/5)}
			} else if i < dense {
				sets[i] = []int32{0, int32(1 + i/2), int32(m + (i+1)/2)}
			}
		}
		checkStream(t, sets, overlap.Tiles, 6<<20, dense*(dense-1)/2+(m-dense)/2)
	}
}

func TestDisjointMasks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 100), testkit.DrawS(t)
		maskOf := func(id int32) uint8 { return uint8(id * id % 7) }
		want := slices.DeleteFunc(sets.Edges(s), func(e testkit.Edge) bool { return maskOf(e.Src)&maskOf(e.Dst) != 0 })
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			for _, kernel := range []overlap.Kernel{overlap.Count, overlap.Tiles} {
				engine, masks := overlap.Prepare(j, sets.Hypergraph(j), s, kernel), []uint8{}
				for _, id := range engine.Plan().IDs {
					masks = append(masks, maskOf(id))
				}
				source := filter.Disjoint(engine, masks)
				g, _ := linegraph.Collect(j, source, rows.Dynamic, func() {})
				got := make([]testkit.Edge, len(g.Src))
				for k := range got {
					got[k] = testkit.Edge{Src: g.IDs[g.Src[k]], Dst: g.IDs[g.Dst[k]], Weight: g.Weight[k]}
				}
				if !slices.Equal(got, want) || linegraph.CountEdges(j, source, func(int64) {}) != int64(len(want)) {
					t.Fatalf("%v: got %v", kernel, got)
				}
			}
		})
	})
}

func BenchmarkSinks(b *testing.B) {
	const s = 2
	sets := testkit.Skewed(30_000, 8, 3000)
	prepare := func(j *job.Job, h *hypergraph.Hypergraph) *overlap.Engine {
		return overlap.Prepare(j, h, s, overlap.Auto)
	}
	for _, c := range []struct {
		name string
		work func(*job.Job, *hypergraph.Hypergraph)
	}{
		{"edges", func(j *job.Job, h *hypergraph.Hypergraph) { linegraph.Build(j, h, s) }},
		{"count", func(j *job.Job, h *hypergraph.Hypergraph) { linegraph.CountEdges(j, prepare(j, h), func(int64) {}) }},
		{"components", func(j *job.Job, h *hypergraph.Hypergraph) { linegraph.Components(j, h, s, false) }},
		{"profile", func(j *job.Job, h *hypergraph.Hypergraph) { linegraph.NewProfile(j, h, s) }},
		{"stream", func(j *job.Job, h *hypergraph.Hypergraph) {
			linegraph.Stream(j, prepare(j, h), 0, len(sets), 1<<16, func(e linegraph.Edges) { job.Free(j, e.Src, e.Dst, e.Weight) })
		}},
	} {
		b.Run(c.name, func(b *testing.B) { testkit.Bench(b, sets, c.work) })
	}
}
