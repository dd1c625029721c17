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

// rankTolerance bounds the sum of the errors of all the ranks.
const rankTolerance = 1e-11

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
	j.Stage("pagerank")
	ranks, previous := job.Make[float64](j, g.Vertices), job.Zeros[float64](j, g.Vertices)
	for v := range ranks {
		ranks[v] = 1 - alpha*float64(bit.Of(walk.Size(v) == 0)) // each component starts with its right sum
	}
	total := sumOfFloats(ranks)
	// The error is at most the residual over 1 - alpha. The second bound is about what rounding leaves.
	goal := max(rankTolerance*(1-alpha), 1e-15)
	chebyshevSteps := stepsTo(goal/10, alpha/(1+math.Sqrt(1-alpha*alpha)))
	j.Expect(int64(chebyshevSteps))
	omega, isAccelerated := 1.0, chebyshevSwitch.On()
	for step := 1.0; step <= chebyshevSteps+stepsTo(goal/10, alpha); step++ {
		residual := walk.step(j, previous, ranks, omega) / total
		if j.Advance(1); residual <= goal || g.Vertices == 0 {
			break
		}
		ranks, previous = previous, ranks
		// Weights that span many orders of magnitude can keep Chebyshev's method from converging. The power method always does.
		switch isAccelerated = isAccelerated && step < chebyshevSteps && residual <= 2; {
		case !isAccelerated:
			omega = 1
		case step == 1:
			omega = 2 / (2 - alpha*alpha)
		default:
			omega = 4 / (4 - alpha*alpha*omega)
		}
	}
	job.Free(j, previous)
	total = sumOfFloats(ranks)
	for v := range ranks {
		ranks[v] /= total
	}
	return ranks
}

// stepsTo is the number of steps after which an error that shrinks at this rate is below goal.
func stepsTo(goal, rate float64) float64 { return math.Log(goal)/math.Log(rate) + 2 }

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
	// A high unit keeps the lightest weights from underflowing, and still lets a vertex add up 2^31 of the heaviest.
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

// step overwrites the ranks of the step before the last with new ones. With omega = 1, that is the power method.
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
			next := w.alpha*w.inflow(v, ranks) + (1 - w.alpha)
			residual += math.Abs(next - ranks[v])
			older[v] += omega * (next - older[v])
		}
		residuals[part] = residual
	})
	return sumOfFloats(residuals)
}

func sumOfFloats(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

//go:noinline
func (w *walk) inflow(v int, ranks []float64) float64 {
	// Two sums, so that an addition need not wait for the one before.
	var even, odd float64
	row, shares := w.Row(v), w.shares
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
	weights := w.Weights[w.Offsets[v]:][:len(row)]
	for k, u := range row {
		even, odd = odd, even+weights[k]*ranks[u]
	}
	return even + odd
}

func (w *walk) free(j *job.Job) {
	w.Free(j)
	job.Free(j, w.shares)
}
