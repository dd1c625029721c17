package hypergraph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
)

func TestCleaningGroupingAndTransposingAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := testkit.DrawSets(t, 40)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			h := sets.Hypergraph(j)
			var edges, nodes []int32
			for i, set := range slices.Backward(sets) {
				edges, nodes = append(edges, slices.Repeat([]int32{int32(i)}, len(set))...), append(nodes, set...)
			}
			swapped := hypergraph.FromPairs(j, nodes, edges, h.NumNodes, len(sets))
			for _, rows := range []hypergraph.CSR{h.CSR(j), swapped.Transpose(j)} {
				for i, set := range sets {
					if !slices.Equal(rows.Row(i), slices.Compact(slices.Sorted(slices.Values(set)))) {
						t.Fatalf("row %d: %v", i, rows.Row(i))
					}
				}
			}
		})
	})
}

func TestCheckTellsCleanFromUnclean(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := rapid.SliceOfN(rapid.SliceOfN(rapid.Int32Range(0, 9), 0, 2), 0, 8).Draw(t, "sets")
		offsets, want := []int32{0}, true
		for _, set := range sets {
			offsets = append(offsets, offsets[len(offsets)-1]+int32(len(set)))
			want = want && (len(set) < 2 || set[0] < set[1])
		}
		h := hypergraph.Hypergraph{Offsets: hypergraph.Ints{Narrow: offsets}, Members: hypergraph.Ints{Narrow: slices.Concat(sets...)}, NumNodes: -1}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			if h.Check(j) != want {
				t.Fatalf("clean should be %v", want)
			}
		})
	})
}

func TestFirstShared(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := testkit.DrawSets(t, 20)
		testkit.Run(t, 1, func(j *job.Job) {
			rows := sets.Hypergraph(j).CSR(j)
			for i := range sets {
				for k := range sets {
					want := int32(-1)
					for _, node := range slices.Backward(rows.Row(i)) {
						if slices.Contains(sets[k], node) {
							want = node
						}
					}
					if got := rows.FirstShared(i, k); got != want {
						t.Fatalf("rows %d and %d: got %d, want %d", i, k, got, want)
					}
				}
			}
		})
	})
}
