package metrics

import (
	"math"
	"math/bits"

	"slinego/golib/job"
)

// Distances sums up, for each vertex, its distances to the others of its component.
type Distances struct {
	Harmonic     []float64 // the sum of their reciprocals
	Closeness    []float64 // the reciprocal of their mean
	Eccentricity []int32   // the largest
}

type distanceSums struct {
	reciprocals fixed
	total       uint64
	others      uint32
	farthest    int32
}

// Distances searches from every vertex. Distance is symmetric, so each search credits the vertices
// it reaches, and 64 sources are credited with one popcount.
func (g *Graph) Distances(j *job.Job) Distances {
	shares := eachBatch(j, g, "distances", func(s *sweep, sums []distanceSums) func(batch) {
		return func(b batch) { g.credit(s, b, sums) }
	})
	sums := job.Make[distanceSums](j, len(g.weights))
	for v, weight := range g.weights {
		twins := uint64(weight - 1) // each at distance 1
		sum := distanceSums{fixed{whole: twins}, twins, uint32(twins), 1}
		for _, share := range shares {
			sum.reciprocals.add(share[v].reciprocals)
			sum.total, sum.others = sum.total+share[v].total, sum.others+share[v].others
			sum.farthest = max(sum.farthest, share[v].farthest)
		}
		sums[v] = sum
	}
	return Distances{
		unfold(j, g, func(v int32) float64 { return sums[v].reciprocals.float() }),
		unfold(j, g, func(v int32) float64 { return float64(sums[v].others) / float64(sums[v].total) }),
		unfold(j, g, func(v int32) int32 { return sums[v].farthest }),
	}
}

func (g *Graph) credit(s *sweep, b batch, sums []distanceSums) {
	// Plane p has the sources whose weight has bit p, so popcounts add up weights.
	var planes [32]uint64
	used := 0
	for lane, weight := range g.weights[b.sources.from:b.sources.to] {
		used = max(used, bits.Len32(uint32(weight)))
		for p := range bits.Len32(uint32(weight)) {
			planes[p] |= uint64(weight>>p&1) << lane
		}
	}
	s.run(b, func(depth int, vertices []int32, lanes []uint64) {
		reciprocal := math.MaxUint64 / uint64(depth)
		for _, v := range vertices {
			count := uint64(0)
			for p, plane := range planes[:used] {
				count += uint64(bits.OnesCount64(lanes[v]&plane)) << (p & 31)
			}
			sum := &sums[v]
			whole, fraction := bits.Mul64(count, reciprocal)
			sum.reciprocals.add(fixed{whole, fraction})
			sum.total += count * uint64(depth)
			sum.others += uint32(count)
			sum.farthest = max(sum.farthest, int32(depth))
		}
	})
}
