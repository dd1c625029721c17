package metrics_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/metrics"
)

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

func TestPathsShareTheirMarks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := append(testkit.DrawSets(t, 150), nil), testkit.DrawS(t)
		g, source := adjacency(sets, s), rapid.Int32Range(0, int32(len(sets)-1)).Draw(t, "source")
		depths, _ := g.search(source)
		patience := rapid.SampledFrom([]int64{0, 0, 5, 100}).Draw(t, "patience")
		testkit.Run(t, 1, func(j *job.Job) {
			h := sets.Hypergraph(j)
			rows, marks := h.CSR(j), make([]int32, 2*(h.NumEdges()+h.NumNodes))
			searcher := metrics.Searcher{H: h, Dual: rows.Transpose(j).Hypergraph(), S: s, Marks: marks, Patience: patience}
			for target, depth := range depths {
				path, finished := searcher.Path(j, source, int32(target))
				if slices.ContainsFunc(marks, func(mark int32) bool { return mark != 0 }) || !finished && patience == 0 {
					t.Fatalf("the search for %d left marks, or gave up", target)
				}
				if finished && (len(path) != int(depth)+1 || depth >= 0 && (path[0] != source || path[depth] != int32(target))) {
					t.Fatalf("%v to %d, at depth %d", path, target, depth)
				}
				for k := 1; k < len(path); k++ {
					if !slices.Contains(g[path[k]], path[k-1]) {
						t.Fatalf("%v is no path", path)
					}
				}
			}
		})
	})
}

func TestPathsBetweenNodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := append(testkit.DrawSets(t, 60), []int32{5}), testkit.DrawS(t)
		g := adjacency(sets, s)
		testkit.Run(t, 1, func(j *job.Job) {
			h := sets.Hypergraph(j)
			rows, marks := h.CSR(j), make([]int32, 2*(h.NumEdges()+h.NumNodes))
			dual := rows.Transpose(j)
			searcher := metrics.Searcher{H: h, Dual: dual.Hypergraph(), S: s, Marks: marks}
			for source := range 3 {
				target, length := (source*source*7+3)%h.NumNodes, 0 // in hyperedges, or 0 if there is no path
				for _, first := range dual.Row(source) {
					depths, _ := g.search(first)
					for _, last := range dual.Row(target) {
						if depths[last] >= 0 && (length == 0 || int(depths[last]) < length) {
							length = int(depths[last]) + 1
						}
					}
				}
				path, _ := searcher.PathBetweenNodes(j, int32(source), int32(target))
				if len(path) != length || slices.ContainsFunc(marks, func(mark int32) bool { return mark != 0 }) {
					t.Fatalf("%v from %d to %d should have %d hyperedges, and leave no marks", path, source, target, length)
				}
				for k, i := range path {
					if k == 0 && !slices.Contains(sets[i], int32(source)) || k > 0 && !slices.Contains(g[i], path[k-1]) ||
						k == length-1 && !slices.Contains(sets[i], int32(target)) {
						t.Fatalf("%v is no path from %d to %d", path, source, target)
					}
				}
			}
		})
	})
}
