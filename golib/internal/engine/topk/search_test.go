package topk

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/similarity"
)

// Package nearest checks the answers. A counter that is left over would spoil only some later ones.
func TestEverySearchLeavesTheCountersZero(t *testing.T) {
	testkit.SkipIfShort(t)
	rapid.Check(t, func(t *rapid.T) {
		sets, c := testkit.DrawSets(t, 1500), Criterion{K: rapid.IntRange(1, 9).Draw(t, "k"), S: testkit.DrawS(t)}
		if measure := rapid.IntRange(-1, 3).Draw(t, "measure"); measure >= 0 {
			c.Threshold = similarity.Measure(measure).AtLeast(new(big.Rat))
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			rows := sets.Hypergraph(j).CSR(j)
			s := NewIndex(j, &rows, FindTwins(j, &rows, rows.Size)).NewSearcher(j, c)
			for i := 0; i < rows.Rows(); i += 7 {
				s.Search(slices.Clip(rows.Row(i)), rows.Size(i))
				if slices.ContainsFunc(s.counts, isSet) || slices.ContainsFunc(s.carries, isSet) {
					t.Fatalf("query %d left a count", i)
				}
			}
		})
	})
}

func isSet[T uint8 | int32](count T) bool { return count != 0 }
