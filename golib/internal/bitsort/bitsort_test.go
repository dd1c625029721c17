package bitsort_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/bitsort"
	"slinego/golib/internal/simd"
	"slinego/golib/internal/testkit"
	"slinego/golib/job"
)

// The bounds and lengths reach every method. One sorter does several runs, so a bitmap that is left dirty fails.
func TestSortEqualsTheLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		bound := rapid.SampledFrom([]int{3, 500, 300_000, 20_000_000}).Draw(t, "bound")
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			sorter := bitsort.New(j, bound)
			for range 8 {
				after, n := random.IntN(bound)-1, random.IntN(300)>>random.IntN(3)
				values := make([]int32, n, n+simd.Slack)
				for k := range values {
					if values[k] = int32(after + 1 + random.IntN(bound-after-1)); random.IntN(4) == 0 {
						values[k] = values[random.IntN(k+1)]
					}
				}
				want := slices.Compact(slices.Sorted(slices.Values(values)))
				if got := sorter.Sort(values, after); !slices.Equal(got, want) {
					t.Fatalf("got %v, want %v", got, want)
				}
			}
		})
	})
}
