package metrics

// Brandes' algorithm for 16 sources at once, one to a vector lane.
//
// A sweep finds the depths. Then, one depth at a time, a vertex adds up the vectors of all its
// neighbours with no test of their depths: a lane is written only once its whole depth is summed, so
// the only entries that are not still zero are those one step nearer (or, going back, farther).
//
// A vertex stands for its twins: paths through it count once for each. No shortest path from a vertex
// passes through its own twin. As a source or a target it counts by its mass (see peel.go).

import (
	"math"

	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

// Betweenness gives, for each vertex, the sum over unordered pairs of other vertices of the share of
// their shortest paths that pass through it.
func (g *Graph) Betweenness(j *job.Job) []float64 {
	peeled := peel(j, g)
	n := len(peeled.masses)
	shares := eachBatch(j, peeled.core, "betweenness", func(s *sweep, scores []fixed) func(batch) {
		b := &brandes{sweep: s, masses: peeled.masses, scores: scores, gains: job.Zeros[float64](j, n),
			paths: job.Zeros[simd.Lanes](j, n), shares: job.Zeros[simd.Lanes](j, n), sums: job.Make[simd.Lanes](j, n)}
		return b.run
	})
	return unfold(j, g, func(v int32) float64 {
		var score fixed
		if inCore := peeled.core.vertexOf[v]; inCore >= 0 {
			for _, share := range shares {
				score.add(share[inCore])
			}
		}
		return score.float()/2 + float64(peeled.pairs[v])/float64(g.weights[v])
	})
}

// arrival is a vertex at one depth, and the sources that reach it there.
type arrival[Mask any] struct {
	vertex int32
	lanes  Mask
}

type brandes struct {
	*sweep
	masses []int32
	scores []fixed
	gains  []float64    // from the current sources
	paths  []simd.Lanes // shortest paths that leave the vertex and its twins
	shares []simd.Lanes // what each path into the vertex and its twins earns
	sums   []simd.Lanes // of the neighbours, for each arrival at the current depth

	arrivals []arrival[uint64]
	ends     []int // of each depth in arrivals
	chosen   []arrival[uint16]
	wide     *wideBrandes
}

func (b *brandes) run(batch batch) {
	b.ends = job.Grow(b.job, b.ends[:cap(b.ends)], 0, int(batch.component.to-batch.component.from))[:1]
	b.ends[0] = 0
	b.sweep.run(batch, func(_ int, vertices []int32, lanes []uint64) {
		start := b.ends[len(b.ends)-1]
		b.arrivals = job.Grow(b.job, b.arrivals, start, start+len(vertices))
		for k, v := range vertices {
			b.arrivals[start+k] = arrival[uint64]{v, lanes[v]}
		}
		b.ends = append(b.ends, start+len(vertices))
	})
	from, to := batch.component.from, batch.component.to
	for lane := int32(0); lane < batch.sources.to-batch.sources.from; lane += simd.Width {
		first := batch.sources.from + lane
		sources := span{first, first + min(simd.Width, batch.sources.to-first)}
		b.countPaths(sources, lane)
		if total := b.depend(sources, lane); math.IsNaN(total) || math.IsInf(total, 0) {
			clear(b.gains[from:to])
			b.redoWide(sources)
		}
		for v := from; v < to; v++ {
			b.scores[v].add(toFixed(b.gains[v]))
		}
		clear(b.gains[from:to])
		clear(b.paths[from:to])
		clear(b.shares[from:to])
	}
}

// at lists the arrivals at a depth of the 16 sources from the given lane on.
func (b *brandes) at(depth int, lane int32) []arrival[uint16] {
	all, count := b.arrivals[b.ends[depth-1]:b.ends[depth]], 0
	b.chosen = job.Grow(b.job, b.chosen, 0, len(all))
	for _, a := range all {
		lanes := uint16(a.lanes >> (lane & 63))
		b.chosen[count] = arrival[uint16]{a.vertex, lanes}
		count += bit.Of(lanes != 0)
	}
	return b.chosen[:count]
}

func (b *brandes) sumNeighbors(table []simd.Lanes, arrivals []arrival[uint16]) {
	for k, a := range arrivals {
		b.job.Poll()
		simd.SumRows(table, b.graph.adjacency.Row(int(a.vertex)), &b.sums[k])
	}
}

func (b *brandes) countPaths(sources span, lane int32) {
	for v := sources.from; v < sources.to; v++ {
		b.paths[v][v-sources.from] = 1
	}
	for depth := 1; depth < len(b.ends); depth++ {
		arrivals := b.at(depth, lane)
		if depth == 1 {
			for k := range b.sums[0] {
				b.sums[0][k] = 1
			}
		} else {
			b.sumNeighbors(b.paths, arrivals)
		}
		for k, a := range arrivals {
			simd.Scale(&b.paths[a.vertex], &b.sums[k*bit.Of(depth > 1)], a.lanes, float64(b.graph.weights[a.vertex]))
		}
	}
}

// depend adds to gains, and returns their total, which is not finite if the paths overflowed.
func (b *brandes) depend(sources span, lane int32) (total float64) {
	var masses simd.Lanes
	for v := sources.from; v < sources.to; v++ {
		masses[v-sources.from] = float64(b.masses[v])
	}
	deepest := true
	for depth := len(b.ends) - 1; depth >= 1; depth-- {
		arrivals := b.at(depth, lane)
		if deepest {
			clear(b.sums[:len(arrivals)])
			deepest = len(arrivals) == 0
		} else {
			b.sumNeighbors(b.shares, arrivals)
		}
		for k, a := range arrivals {
			v, weight := a.vertex, float64(b.graph.weights[a.vertex])
			gain := simd.Depend(&b.shares[v], &b.paths[v], &b.sums[k], &masses, a.lanes, float64(b.masses[v]), weight) / weight
			b.gains[v] += gain
			total += gain
		}
	}
	return total
}
