package metrics

// PageRank (Page, Brin, Motwani and Winograd, 1999). With P the transition matrix, it is the solution of x = alpha P x + b, for
// a constant b, scaled to add up to 1. That scaling also spreads the rank of isolated vertices over all the others.
//
// On an undirected graph P has real eigenvalues, so the Chebyshev semi-iterative method applies (Golub and Varga, 1961). At
// alpha = 0.85 each of its steps cuts the error to 0.56 of itself, where one of the power method cuts it to 0.85.

import (
	"math"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
	"slinego/golib/metrics/internal/adjacency"
)

const (
	rankTolerance = 1e-11 // bounds the sum of the errors of all the ranks
	roundingError = 1e-15 // about what one step adds to that sum
	// Longer sums are split in halves, which is pairwise summation. Otherwise the rounding at a hub would grow with its degree.
	longestSum = 256
)

var chebyshevSwitch = ablation.New("pagerank: Chebyshev")

// PageRank is the share of its time that a random walk spends at each vertex. With probability alpha the walk follows an
// edge, chosen by weight, and otherwise it jumps to any vertex. alpha is at least 0, and below 1.
func (g Weighted[W]) PageRank(j *job.Job, alpha float64) []float64 {
	if g.checkLengths(j); !(alpha >= 0 && alpha < 1) {
		j.Reject("alpha must be at least 0 and below 1, not %v", alpha)
	}
	j.Stage("neighbours")
	walk := newWalk(j, g, alpha)
	defer walk.free(j)
	ranks := walk.solve(j)
	total := sumOfFloats(ranks)
	for v := range ranks {
		ranks[v] /= total
	}
	return ranks
}

// solve returns ranks that are not yet scaled to add up to 1.
func (w *walk) solve(j *job.Job) []float64 {
	alpha, ranks, older := w.alpha, job.Make[float64](j, w.Rows()), job.Make[float64](j, w.Rows())
	iterate := func(steps int64, goal float64, omega func() float64) (residual float64) {
		for v := range ranks {
			ranks[v], older[v] = 1-alpha*float64(bit.Of(w.Size(v) == 0)), 0 // each component starts with its right sum
		}
		total := max(sumOfFloats(ranks), 1-alpha) // not 0, even with no vertex
		j.Stage("pagerank")
		j.Expect(steps)
		for range steps {
			if residual = w.step(j, older, ranks, omega()) / total; residual <= goal {
				break
			}
			ranks, older = older, ranks
			j.Advance(1)
		}
		return residual
	}
	// The error is at most the residual over 1 - alpha. For an alpha near 1, rounding keeps the residual above that goal.
	goal, residual := rankTolerance*(1-alpha), math.Inf(1)
	if chebyshevSwitch.On() {
		residual = iterate(stepsTo(goal/10, alpha/(1+math.Sqrt(1-alpha*alpha))), goal, chebyshevWeights(alpha))
	}
	// Weights that span many orders of magnitude can keep Chebyshev's method from converging. The power method always does.
	if goal = max(goal, roundingError/(1-alpha)); !(residual <= goal) {
		iterate(stepsTo(goal/10, alpha), goal, func() float64 { return 1 })
	}
	job.Free(j, older)
	return ranks
}

// chebyshevWeights gives omega for each step in turn.
func chebyshevWeights(alpha float64) func() float64 {
	omega := 0.0
	return func() float64 {
		if omega == 0 {
			omega = 2 // starts the recurrence, while the first step is one of the power method
			return 1
		}
		omega = 4 / (4 - alpha*alpha*omega)
		return omega
	}
}

// stepsTo is the number of steps after which an error that shrinks at this rate is below goal.
func stepsTo(goal, rate float64) int64 { return int64(math.Log(goal)/math.Log(rate)) + 3 }

// walk holds the edges into each vertex. With b = 1 - alpha, the vertices that have an edge have a mean rank of 1.
type walk struct {
	adjacency.Lists[float64] // a weight is the probability that a walk at the neighbour takes that edge
	alpha                    float64
	shares                   []float64 // without weights: the rank of each vertex over its degree
}

func newWalk[W int32 | float64](j *job.Job, g Weighted[W], alpha float64) *walk {
	if g.Weights == nil {
		return &walk{adjacency.FromEdges[float64](j, g.Vertices, g.Src, g.Dst, nil), alpha, job.Make[float64](j, g.Vertices)}
	}
	// The heaviest weight becomes 2^990. That keeps the lightest from underflowing, and a vertex can still add up 2^31 of them.
	weights, strengths := adjacency.Rescaled[float64](j, g.Weights, math.SmallestNonzeroFloat64, 0x1p990), job.Make[float64](j, g.Vertices)
	defer job.Free(j, weights, strengths)
	w := &walk{Lists: adjacency.FromEdges(j, g.Vertices, g.Src, g.Dst, weights), alpha: alpha}
	w.EachRun(j, func(from, to int) {
		for v := from; v < to; v++ {
			strengths[v] = sumOfFloats(w.Weights[w.Offsets[v]:w.Offsets[v+1]])
		}
	})
	j.Range(len(w.Members), 2*int64(len(w.Members)), func(from, to int) {
		for k := from; k < to; k++ {
			w.Weights[k] /= strengths[w.Members[k]]
		}
	})
	return w
}

// step takes x(k-1) in older and x(k) in ranks, and writes x(k+1) to older. With omega = 1, that is the power method.
// It returns the residual of ranks: how much the power method would change them in all.
func (w *walk) step(j *job.Job, older, ranks []float64, omega float64) float64 {
	j.Range(len(w.shares), int64(len(w.shares)), func(from, to int) {
		for v := from; v < to; v++ {
			w.shares[v] = ranks[v] / float64(w.Size(v))
		}
	})
	// The parts do not depend on the number of threads, so neither does the sum of their residuals.
	const linksPerPart = 1 << 16
	parts := 1 + (len(ranks)+len(w.Members))/linksPerPart
	cuts, residuals := w.Hypergraph().Cuts(parts), make([]float64, parts)
	j.Parallel(parts, func(part int) {
		residual := 0.0
		for v := cuts[part]; v < cuts[part+1]; v++ {
			next := w.alpha*w.inflow(w.Offsets[v], w.Offsets[v+1], ranks) + (1 - w.alpha)
			residual += math.Abs(next - ranks[v])
			older[v] += omega * (next - older[v])
		}
		residuals[part] = residual
	})
	return sumOfFloats(residuals)
}

func sumOfFloats(values []float64) (sum float64) {
	if half := len(values) / 2; len(values) > longestSum {
		return sumOfFloats(values[:half]) + sumOfFloats(values[half:])
	}
	for _, value := range values {
		sum += value
	}
	return sum
}

// inflow is the rank that arrives along the edges in [from, to).
func (w *walk) inflow(from, to int64, ranks []float64) float64 {
	if middle := (from + to) / 2; to-from > longestSum {
		return w.inflow(from, middle, ranks) + w.inflow(middle, to, ranks)
	}
	// Two sums, so that an addition need not wait for the one before.
	var even, odd float64
	row, shares := w.Members[from:to], w.shares
	if w.Weights == nil {
		for ; len(row) >= 4; row = row[4:] {
			even += shares[row[0]] + shares[row[2]]
			odd += shares[row[1]] + shares[row[3]]
		}
		for _, u := range row {
			even += shares[u]
		}
		return even + odd
	}
	weights := w.Weights[from:][:len(row)]
	for k, u := range row {
		even, odd = odd, even+weights[k]*ranks[u]
	}
	return even + odd
}

func (w *walk) free(j *job.Job) {
	w.Free(j)
	job.Free(j, w.shares)
}
