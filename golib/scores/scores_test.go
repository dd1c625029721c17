package scores

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

// exactTail adds up the binomial coefficients as integers.
func exactTail(c, a, b, n int64) float64 {
	sum, term := new(big.Int), new(big.Int).Binomial(a, c)
	term.Mul(term, new(big.Int).Binomial(n-a, b-c))
	for x := c; term.Sign() > 0; x++ {
		sum.Add(sum, term)
		term.Mul(term, big.NewInt((a-x)*(b-x))).Quo(term, big.NewInt((x+1)*(n-a-b+x+1)))
	}
	tail, _ := new(big.Float).Quo(new(big.Float).SetInt(sum), new(big.Float).SetInt(new(big.Int).Binomial(n, b))).Float64()
	return tail
}

func isClose(got, want float64) bool { return math.Abs(got-want) <= 1e-11*want+1e-320 }

func TestUpperTailIsAccurateEverywhere(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int64{1, 2, 17, 40, 700, 20_000, math.MaxInt32}).Draw(t, "n")
		a, b := rapid.Int64Range(1, n).Draw(t, "a"), rapid.Int64Range(1, min(n, 400)).Draw(t, "b")
		for c := max(1, a+b-n); c <= min(a, b); c += 1 + b/12 {
			if got, want := upperTail(float64(c), float64(min(a, b)), float64(max(a, b)), float64(n)), exactTail(c, a, b, n); !isClose(got, want) {
				t.Fatalf("P(X >= %d) is %v, not %v", c, want, got)
			}
		}
	})
}

func TestScoresOfEveryEdge(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets, s := testkit.DrawSets(t, 60), testkit.DrawS(t)
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			h := sets.Hypergraph(j)
			g, rows, degrees := linegraph.Build(j, h, s), h.CSR(j), map[int32]int{}
			for _, node := range rows.Members {
				degrees[node]++
			}
			var sizes []int32
			for _, i := range g.IDs {
				sizes = append(sizes, int32(h.Size(int(i))))
			}
			association, fractional, pValues := Association(j, g.Edges, sizes, h.NumNodes), Fractional(j, g, h), PValues(j, g.Edges, sizes, h.NumNodes)
			for k, c := range g.Weight {
				first, second, sum := rows.Row(int(g.IDs[g.Src[k]])), rows.Row(int(g.IDs[g.Dst[k]])), 0.0
				for _, node := range first {
					if _, isShared := slices.BinarySearch(second, node); isShared {
						sum += 1 / float64(degrees[node]-1)
					}
				}
				a, b, n := float64(len(first)), float64(len(second)), float64(h.NumNodes)
				got := [...]float64{association[k], fractional[k], pValues[k]}
				if want := [...]float64{float64(c) * n / (a * b), sum, upperTail(float64(c), min(a, b), max(a, b), n)}; got != want {
					t.Fatalf("edge %d has %v, not %v", k, want, got)
				}
			}
		})
	})
}
