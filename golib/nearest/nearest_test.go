package nearest_test

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/nearest"
	"slinego/golib/similarity"
)

// question is a criterion, with its threshold as a plain fraction too.
type question struct {
	nearest.Criterion
	least *big.Rat
}

func drawQuestion(t *rapid.T) question {
	q := question{least: big.NewRat(rapid.SampledFrom([]int64{0, 0, 0, 1, 5, 10, 15, 20}).Draw(t, "twentieths"), 20)}
	q.K = rapid.SampledFrom([]int{3, 1, 20, 127, 128, 150, math.MaxInt}).Draw(t, "k")
	q.S = rapid.SampledFrom([]int{1, 1, 1, 2, 3, 20, 130, 260}).Draw(t, "s")
	if measure := rapid.IntRange(-1, 3).Draw(t, "measure"); measure >= 0 {
		q.Threshold = similarity.Measure(measure).AtLeast(q.least)
	}
	return q
}

func cleaned(sets testkit.Sets) (clean testkit.Sets) {
	for _, set := range sets {
		clean = append(clean, slices.Compact(slices.Sorted(slices.Values(set))))
	}
	return clean
}

// answer ranks every set for one query, in fractions. It leaves out the set at the position self.
func (q question) answer(sets testkit.Sets, query []int32, position, self int) (best []testkit.Edge) {
	values := map[int32]*big.Rat{}
	for i, set := range sets {
		c, a, b := int32(0), int32(len(query)), int32(len(set))
		for _, v := range set {
			if _, found := slices.BinarySearch(query, v); found {
				c++
			}
		}
		if int(c) < q.S || i == self || q.Threshold != nil && !testkit.Reaches(q.Threshold.Measure(), q.least, c, a, b) {
			continue
		}
		if values[int32(i)] = big.NewRat(int64(c), 1); q.Threshold != nil {
			values[int32(i)] = testkit.Exact(q.Threshold.Measure(), c, a, b)
		}
		best = append(best, testkit.Edge{Src: int32(position), Dst: int32(i), Weight: c})
	}
	slices.SortStableFunc(best, func(a, b testkit.Edge) int { return values[b.Dst].Cmp(values[a.Dst]) })
	return best[:min(len(best), q.K)]
}

func listed(src, dst, weight []int32) (edges []testkit.Edge) {
	for k := range src {
		edges = append(edges, testkit.Edge{Src: src[k], Dst: dst[k], Weight: weight[k]})
	}
	return edges
}

// check compares the matches of every so many queries.
func (q question) check(t testkit.T, m nearest.Matches, sets, queries testkit.Sets, areIndexed bool, stride int) {
	if !slices.IsSorted(m.Query) {
		t.Fatalf("the queries are out of order")
	}
	for i := 0; i < len(queries); i += stride {
		self := -1
		if areIndexed {
			self = i
		}
		from, _ := slices.BinarySearch(m.Query, int32(i))
		to, _ := slices.BinarySearch(m.Query, int32(i+1))
		got, want := listed(m.Query[from:to], m.Match[from:to], m.Weight[from:to]), q.answer(sets, queries[i], i, self)
		if !slices.Equal(got, want) {
			t.Fatalf("query %d:\n got %v\nwant %v", i, got, want)
		}
	}
}

func TestWithinEqualsFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, q := cleaned(testkit.DrawSets(t, 1200)), drawQuestion(t)
		testkit.RunFreeing(t, testkit.Vary(t), func(j *job.Job) {
			m := nearest.Within(j, sets.Hypergraph(j), q.Criterion)
			q.check(t, m, sets, sets, true, 1+len(sets)/12)
			job.Free(j, m.Query, m.Match, m.Weight)
		})
	})
}

// The queries are some of the sets, and others that may have unknown nodes.
func TestSearchEqualsFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, q := cleaned(testkit.DrawSets(t, 3000)), drawQuestion(t)
		queries := append(cleaned(testkit.DrawSets(t, 6)), sets[:min(len(sets), 6)]...)
		testkit.RunFreeing(t, testkit.Vary(t), func(j *job.Job) {
			buffers := nearest.NewIndex(j, sets.Hypergraph(j)).Buffers()
			m := nearest.FromBuffers(buffers).Search(j, queries.Hypergraph(j), q.Criterion)
			q.check(t, m, sets, queries, false, 1)
			job.Free(j, m.Query, m.Match, m.Weight)
			job.Free(j, buffers...)
		})
	})
}

// Most sets are short, and a few nodes are in many. The long sets have overlaps that outgrow a byte, in the lists and in
// the columns, and they are spread over several tiles.
func TestEveryPathOnOneLargeInput(t *testing.T) {
	testkit.SkipIfShort(t)
	sets := slices.Concat(testkit.Skewed(20_000, 4, 50_000), testkit.Random(700, 300, 500, 600, 1), testkit.Random(3000, 1, 4, 40, 2))
	for k, set := range testkit.Random(12, 400, 900, 700, 1) {
		for at := range set {
			set[at] += 60_000
		}
		sets[1000*k] = append(set, int32(k))
	}
	sets = cleaned(sets)
	var queries testkit.Sets
	for i := 0; i < len(sets); i += 250 {
		queries = append(queries, sets[i])
	}
	rapid.Check(t, func(t *rapid.T) {
		q, some := drawQuestion(t), rapid.SliceOfN(rapid.SampledFrom(queries), 6, 6).Draw(t, "queries")
		testkit.Run(t, min(testkit.Vary(t), 2), func(j *job.Job) {
			m := nearest.NewIndex(j, sets.Hypergraph(j)).Search(j, testkit.Sets(some).Hypergraph(j), q.Criterion)
			q.check(t, m, sets, some, false, 1)
		})
	})
}

func TestGraphHasTheMatchesOfBothEnds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, q := cleaned(testkit.DrawSets(t, 60)), drawQuestion(t)
		var want []testkit.Edge
		var ids []int32
		for i, set := range sets {
			for _, e := range q.answer(sets, set, i, i) {
				want, ids = append(want, testkit.Edge{Src: min(e.Src, e.Dst), Dst: max(e.Src, e.Dst), Weight: e.Weight}), append(ids, e.Src, e.Dst)
			}
		}
		slices.SortFunc(want, func(a, b testkit.Edge) int { return cmp.Or(cmp.Compare(a.Src, b.Src), cmp.Compare(a.Dst, b.Dst)) })
		testkit.RunFreeing(t, testkit.Vary(t), func(j *job.Job) {
			g, _ := nearest.Graph(j, sets.Hypergraph(j), q.Criterion)
			if slices.Sort(ids); !slices.Equal(g.IDs, slices.Compact(ids)) {
				t.Fatalf("the vertices are %v", g.IDs)
			}
			g.Unsqueeze(j, len(sets))
			if got := listed(g.Src, g.Dst, g.Weight); !slices.Equal(got, slices.Compact(want)) || len(g.IDs) != len(sets) {
				t.Fatalf("%d vertices\n got %v\nwant %v", len(g.IDs), got, want)
			}
			g.Free(j)
		})
	})
}

// One node is in every set. Without pruning, each query would read a vector for each 256 sets.
func TestAFrequentNodeIsNotFollowedThroughEverySet(t *testing.T) {
	testkit.SkipIfShort(t)
	sets := make(testkit.Sets, 100_000)
	for i := range sets {
		sets[i] = []int32{0, int32(1 + i/2), int32(len(sets) + (i+1)/2)}
	}
	for _, threshold := range []*similarity.Threshold{nil, similarity.Jaccard.AtLeast(new(big.Rat))} {
		testkit.Run(t, 1, func(j *job.Job) {
			_, report := nearest.Graph(j, sets.Hypergraph(j), nearest.Criterion{K: 5, S: 1, Threshold: threshold})
			if steps := report.Work[0].Steps; steps > 10*int64(len(sets)) {
				t.Errorf("%d steps", steps)
			}
		})
	}
}

func TestUnknownNodesOnlyCountWhereverTheyStand(t *testing.T) {
	testkit.Run(t, 1, func(j *job.Job) {
		index := nearest.NewIndex(j, testkit.Sets{{5, 6}, {5, 6, 7, 8, 9}, {1}}.Hypergraph(j))
		members := []int64{-1, 5, 6, 7, 7, 6, 1<<32 + 1, 5, 5, 6, 7, -1, 99, -1, -1, -1, -1, -1, -1, -1}
		queries := &hypergraph.Hypergraph{Offsets: hypergraph.Ints{Wide: []int64{0, 4, 8, 20}}, Members: hypergraph.Ints{Wide: members}}
		m := index.Search(j, queries, nearest.Criterion{K: 9, S: 1, Threshold: similarity.Jaccard.AtLeast(big.NewRat(1, 5))})
		if !slices.Equal(m.Query, []int32{0, 0, 1, 1, 2}) || !slices.Equal(m.Match, []int32{0, 1, 0, 1, 1}) {
			t.Fatal(m)
		}
	})
}

func TestAKUnderOneIsRejected(t *testing.T) {
	err := job.Run(job.Options{}, func(j *job.Job) {
		nearest.Within(j, hypergraph.New(j, []int32{0, 1}, []int32{0}, -1), nearest.Criterion{S: 1})
	})
	if !errors.As(err, new(job.InputError)) {
		t.Fatal(err)
	}
}
