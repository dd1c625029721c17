package hypergraph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
)

func TestSharedRanksEqualBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, most := testkit.DrawSets(t, 30), rapid.Int32Range(0, 6).Draw(t, "most")
		testkit.Run(t, 1, func(j *job.Job) {
			rows := sets.Hypergraph(j).CSR(j)
			want := slices.Repeat([]int32{most}, len(rows.Members))
			var src, dst []int32
			for _, edge := range sets.Edges(2) {
				src, dst = append(src, edge.Src), append(dst, edge.Dst)
				shared := slices.DeleteFunc(slices.Clone(rows.Row(int(edge.Src))), func(node int32) bool {
					return !slices.Contains(rows.Row(int(edge.Dst)), node)
				})
				for rank, node := range shared {
					for _, row := range []int32{edge.Src, edge.Dst} {
						at := int(rows.Offsets[row]) + slices.Index(rows.Row(int(row)), node)
						want[at] = min(want[at], int32(rank))
					}
				}
			}
			if got := rows.SharedRanks(j, src, dst, most); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		})
	})
}
