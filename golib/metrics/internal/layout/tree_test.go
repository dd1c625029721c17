package layout

import (
	"math"
	"math/rand/v2"
	"testing"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
)

func TestTheTreeIsCloseToEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, spread := range []float64{0, 0.01, 1, 30, 1e4} {
		points := make([]point, 2+random.IntN(900))
		for v := range points {
			points[v] = point{float32(spread * (random.NormFloat64() + float64(v%3*5))), float32(spread * random.NormFloat64())}
		}
		pushes := make([]spring, len(points))
		testkit.Run(t, 1, func(j *job.Job) {
			cells := newTree(j, len(points))
			cells.build(points)
			cells.repel(0, len(cells.leaves), pushes)
		})
		for v, at := range points {
			var exact point
			magnitudes := 0.0
			for _, other := range points {
				away := at.minus(other)
				push := away.times(1 / ((1 + away.squared()) * (1 + away.squared())))
				exact, magnitudes = exact.plus(push), magnitudes+math.Hypot(float64(push.x), float64(push.y))
			}
			if missed := pushes[v].force.minus(exact); !(math.Hypot(float64(missed.x), float64(missed.y)) <= 0.2*magnitudes) {
				t.Fatalf("spread %v, vertex %d: got %v, want %v", spread, v, pushes[v].force, exact)
			}
		}
	}
}
