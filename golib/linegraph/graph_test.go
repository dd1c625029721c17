package linegraph_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/classic"
	"slinego/golib/hypergraph"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/overlap"
	"slinego/golib/rows"
	"slinego/golib/similarity"
)

var kernels = append(overlap.Kernels(), overlap.Auto)

// sparseKernels leaves out Columns, which would need gigabytes for many rows and nodes, and Subsets, which takes no large row.
var sparseKernels = slices.DeleteFunc(slices.Clone(kernels), func(k overlap.Kernel) bool { return k == overlap.Columns || k == overlap.Subsets })

// unsqueeze lists a graph's edges by position, and checks that every vertex has one.
func unsqueeze(t testkit.T, g *linegraph.Graph) (edges []testkit.Edge) {
	linked := make([]bool, len(g.IDs))
	for k := range g.Src {
		edges = append(edges, testkit.Edge{Src: g.IDs[g.Src[k]], Dst: g.IDs[g.Dst[k]], Weight: g.Weight[k]})
		linked[g.Src[k]], linked[g.Dst[k]] = true, true
	}
	if slices.Contains(linked, false) || !slices.IsSorted(g.IDs) {
		t.Fatalf("bad vertices: %v", g.IDs)
	}
	return edges
}

func build(t testkit.T, sets testkit.Sets, s, threads int, kernel overlap.Kernel, partition rows.Partition) (edges []testkit.Edge) {
	testkit.Run(t, threads, func(j *job.Job) {
		graph, _ := linegraph.BuildWith(j, sets.Hypergraph(j), s, kernel, partition)
		edges = unsqueeze(t, graph)
	})
	return edges
}

func TestEveryKernelEqualsBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s, threads := testkit.DrawSets(t, 300), testkit.DrawS(t), testkit.Vary(t)
		partition := rows.Partition(rapid.IntRange(0, 2).Draw(t, "partition"))
		want := sets.Edges(s)
		for _, kernel := range kernels {
			if got := build(t, sets, s, threads, kernel, partition); !slices.Equal(got, want) {
				t.Fatalf("%v: got %d edges, want %d", kernel, len(got), len(want))
			}
		}
	})
}

// What the engine kept would count against the budget while the result is written.
func TestBuildingLeavesOnlyTheGraphAndThePlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s, threads := testkit.DrawSets(t, 300), testkit.DrawS(t), testkit.Vary(t)
		var h *hypergraph.Hypergraph // on Go's heap, so that it outlives its job
		if err := job.Run(job.Options{}, func(j *job.Job) { h = sets.Hypergraph(j) }); err != nil {
			t.Fatal(err)
		}
		var threshold *similarity.Threshold
		if rapid.Bool().Draw(t, "similar") {
			threshold, _ = sets.DrawSimilar(t, s)
		}
		for _, kernel := range kernels {
			t.Log(kernel)
			testkit.RunFreeing(t, threads, func(j *job.Job) {
				engine := overlap.PrepareSimilar(j, h, s, kernel, threshold)
				graph, _ := linegraph.FromEngine(j, engine, rows.Dynamic)
				graph.Free(j)
				job.Free(j, engine.Plan().IDs, engine.Plan().Earlier, engine.Plan().Later)
			})
		}
	})
}

// An eager job always looks for twins, and so stages no batch.
func TestBatchesOfShortRowsEqualBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s, heap := testkit.DrawSets(t, 500), rapid.IntRange(1, 2).Draw(t, "s"), &testkit.CheckedHeap{}
		for i := range sets {
			sets[i] = sets[i][:min(len(sets[i]), 3+i%50/49*20)]
		}
		partition := rows.Partition(rapid.IntRange(0, 2).Draw(t, "partition"))
		var got []testkit.Edge
		err := job.Run(job.Options{Threads: testkit.Vary(t), Allocator: heap}, func(j *job.Job) {
			graph, _ := linegraph.BuildWith(j, sets.Hypergraph(j), s, overlap.Count, partition)
			got = unsqueeze(t, graph)
		})
		if err != nil || heap.Overrun || !slices.Equal(got, sets.Edges(s)) {
			t.Fatalf("error %v, overrun %v, %d edges", err, heap.Overrun, len(got))
		}
	})
}

func TestColumnsAcrossBlocks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s, threads := testkit.DrawSets(t, 1100), testkit.DrawS(t), testkit.Vary(t)
		for i := range sets {
			sets[i] = sets[i][:min(len(sets[i]), 20)]
		}
		if !slices.Equal(build(t, sets, s, threads, overlap.Columns, rows.Dynamic), build(t, sets, s, threads, overlap.Count, rows.Dynamic)) {
			t.Fatal("the kernels differ")
		}
	})
}

func upTo(from, to int) (nodes []int32) {
	for v := from; v < to; v++ {
		nodes = append(nodes, int32(v))
	}
	return nodes
}

func TestOverlapsDoNotWrap(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, n := range []int{127, 128, 255, 256, 257, 383, 384, 65535, 65536, 70000} {
		sets := testkit.Sets{upTo(0, n), upTo(0, n+5), upTo(1, n+9)}
		for _, kernel := range kernels {
			for _, s := range []int{1, n} {
				if got := build(t, sets, s, 2, kernel, rows.Dynamic); !slices.Equal(got, sets.Edges(s)) {
					t.Errorf("n=%d s=%d %v: %v", n, s, kernel, got)
				}
			}
		}
	}
}

// Many rows reach the two-level bitmap, and with a large overlap the two-word staging.
func TestManySparseRows(t *testing.T) {
	testkit.SkipIfShort(t)
	const m, groups = 150_000, 2500
	random := rand.New(rand.NewPCG(1, 2))
	sets, members := make(testkit.Sets, m), make([][]int32, groups)
	for i := 2; i < m; i++ {
		group := random.IntN(groups)
		if i%2 == 0 {
			sets[i] = []int32{int32(2 * group), int32(2*group + 1), int32(2*groups + i/4)}
			members[group] = append(members[group], int32(i))
		} else {
			sets[i] = []int32{int32(m + i/4), int32(2*m + (i+2)/4)}
		}
	}
	sets[0], sets[1] = upTo(3*m, 3*m+20000), upTo(3*m, 3*m+20000)
	want := []testkit.Edge{{Src: 0, Dst: 1, Weight: 20000}}
	for i := 2; i < m; i += 2 {
		for _, other := range members[sets[i][0]/2] {
			if int(other) > i {
				weight := int32(2)
				if int(other)/4 == i/4 {
					weight++
				}
				want = append(want, testkit.Edge{Src: int32(i), Dst: other, Weight: weight})
			}
		}
	}
	for _, kernel := range sparseKernels {
		if got := build(t, sets, 2, 2, kernel, rows.Dynamic); !slices.Equal(got, want) {
			t.Errorf("%v: got %d edges, want %d", kernel, len(got), len(want))
		}
	}
}

func star(m int) testkit.Sets {
	sets := make(testkit.Sets, m)
	for i := range sets {
		sets[i] = []int32{0, int32(1 + i/2), int32(m + (i+1)/2)}
	}
	return sets
}

func TestBudget(t *testing.T) {
	for _, kernel := range []overlap.Kernel{overlap.Auto, overlap.Tiles} {
		t.Run(kernel.String(), func(t *testing.T) { checkBudget(t, kernel) })
	}
}

func checkBudget(t *testing.T, kernel overlap.Kernel) {
	const m = 3000
	const bytes = 12 * m * (m - 1) / 2
	within := func(budget int64, threads int, partition rows.Partition) error {
		return job.Run(job.Options{MaxMemory: budget, Threads: threads}, func(j *job.Job) {
			linegraph.BuildWith(j, star(m).Hypergraph(j), 1, kernel, partition)
		})
	}
	// A cyclic partition is the worst schedule: every thread's last block is held until the last row.
	for _, threads := range []int{1, 2, 7, 32} {
		for _, partition := range []rows.Partition{rows.Dynamic, rows.Cyclic} {
			if err := within(bytes+bytes/10, threads, partition); err != nil {
				t.Errorf("a result that fits was refused on %d threads: %v", threads, err)
			}
		}
	}
	for _, budget := range []int64{bytes / 20, bytes - 1} {
		var oversized *linegraph.OversizedError
		if err := within(budget, 2, rows.Dynamic); !errors.As(err, &oversized) || oversized.Bytes < bytes/2 || oversized.Bytes > 2*bytes {
			t.Errorf("budget %d: %v", budget, err)
		}
	}
}

func TestCountEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 100), testkit.DrawS(t)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			engine := overlap.Prepare(j, sets.Hypergraph(j), s, rapid.SampledFrom(kernels).Draw(t, "kernel"))
			if got := linegraph.CountEdges(j, engine, func(int64) {}); got != int64(len(sets.Edges(s))) {
				t.Fatalf("got %d edges", got)
			}
		})
	})
}

// Large inputs take paths that an eager job on a small one cannot: buckets of many nodes, full counters of
// the tally, a join over many buckets. The paper's counting method shares no code with those.
func TestKernelsAgreeOnLargeInputs(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, c := range []struct{ edges, nodes, s int }{{300_000, 3_000_000, 2}, {120_000, 40_000, 3}} {
		random, sets := rand.New(rand.NewPCG(3, 4)), make(testkit.Sets, c.edges)
		for i := range sets {
			near := random.IntN(c.nodes)
			for range min(400, int(3/math.Pow(random.Float64(), 0.6))) {
				v := (near + random.IntN(300)) % c.nodes
				if random.IntN(8) == 0 {
					v = int(float64(c.nodes) * math.Pow(random.Float64(), 3))
				}
				sets[i] = append(sets[i], int32(v))
			}
		}
		equalThePaper(t, sets, c.s, sparseKernels...)
	}
}

func TestSubsetsOfManySmallRows(t *testing.T) {
	testkit.SkipIfShort(t)
	// Four ids of 16 bits fill a key.
	for _, c := range []struct{ nodes, s int }{{200_000, 2}, {9000, 3}, {60_000, 4}} {
		random, sets := rand.New(rand.NewPCG(5, 6)), make(testkit.Sets, 100_000)
		for i := range sets {
			near := random.IntN(c.nodes - 9)
			for range c.s + random.IntN(4) {
				sets[i] = append(sets[i], int32(near+random.IntN(9)))
			}
		}
		equalThePaper(t, sets, c.s, overlap.Subsets)
	}
}

// Nodes come and go, and some rows return to old ones, so a row visits scattered blocks. The second input has over 512 of those.
func TestColumnsSkipBlocksOfOtherTimes(t *testing.T) {
	testkit.SkipIfShort(t)
	for _, c := range []struct{ edges, nodes, s int }{{40_000, 3000, 3}, {270_000, 4000, 4}} {
		random, sets := rand.New(rand.NewPCG(7, 8)), make(testkit.Sets, c.edges)
		for i := range sets {
			now := i * c.nodes / c.edges
			if random.IntN(200) == 0 {
				now = random.IntN(c.nodes)
			}
			for range c.s + 2 + random.IntN(3) {
				sets[i] = append(sets[i], int32(now+random.IntN(50)))
			}
		}
		report, steps := equalThePaper(t, sets, c.s, overlap.Columns), int64(0)
		for _, work := range report.Work {
			steps += work.Steps
		}
		if all := int64(8*c.edges) * int64(c.edges/512) / 2; steps > all/3 {
			t.Errorf("%+v: %d steps, of %d without skipping", c, steps, all)
		}
	}
}

// equalThePaper checks that each kernel runs, and agrees with the paper's counting method. It returns the last report.
func equalThePaper(t *testing.T, sets testkit.Sets, s int, kernels ...overlap.Kernel) (report linegraph.Report) {
	t.Helper()
	err := job.Run(job.Options{Threads: 3}, func(j *job.Job) {
		h := sets.Hypergraph(j)
		want, _ := classic.Build(j, h, s, classic.Options{Algorithm: classic.Count})
		for _, kernel := range kernels {
			var got *linegraph.Graph
			got, report = linegraph.BuildWith(j, h, s, kernel, rows.Dynamic)
			if len(want.Src) == 0 || !reflect.DeepEqual(got, want) || kernel != overlap.Auto && report.Kernel != kernel {
				t.Errorf("s=%d, %v ran as %v: got %d edges, want %d", s, kernel, report.Kernel, len(got.Src), len(want.Src))
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return report
}
