package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"slinego/golib/job"
)

// The values were chosen by eye, and by the share of near points that are neighbours. That share changes little around them.
const (
	steps, coolingSteps = 200, 16
	momentum            = 0.9
	// The repulsion rises from the first value to the last. The first lets the edges gather the clusters, like t-SNE's
	// early exaggeration. The last is several times what t-SNE ends with, so that no two vertices lie on each other.
	firstRepulsion, lastRepulsion = 0.001, 4
	// The layout grows about as this power of the repulsion. Scaling it saves the steps that would only spread it.
	growthExponent = 0.35
	firstSpread    = 0.05 // the first radius is this times √n
	// A pull toward the middle rises to this. It shortens the bridges between clusters, which would leave a map mostly empty.
	gravity = 0.2
	jitter  = 0.01 // separates vertices with the same neighbours, which could otherwise coincide
)

// embed descends the gradient of t-SNE. At the distance d, an edge pulls like a spring of stiffness affinity / (1 + d²),
// and every pair pushes like one of stiffness repulsion / (1 + d²)². In t-SNE the repulsion follows from the layout. Here
// it is set, as in Damrich, Böhm, Hamprecht and Kobak, "From t-SNE to UMAP with contrastive learning" (2023).
func (c *component) embed(j *job.Job, random *rand.Rand) {
	n := len(c.points)
	t, pushes, moves := newTree(j, n), job.Make[spring](j, n), job.Zeros[point](j, n)
	defer t.free(j)
	defer job.Free(j, pushes)
	defer job.Free(j, moves)
	for v, at := range c.points {
		c.points[v] = at.times(float32(firstSpread * math.Sqrt(float64(n))))
	}
	repulsion := max(firstRepulsion, 1/float32(n)) // with much less, a small component would shrink to a point
	rise := math.Pow(lastRepulsion/float64(repulsion), 1.0/steps)
	growth, heat := float32(math.Pow(rise, growthExponent)), float32(1)
	var middle point
	var inward float32 // the stiffness of gravity
	repel := func(from, to int) { t.repel(from, to, pushes) }
	plan := func(from, to int) {
		for v := from; v < to; v++ {
			force := pushes[v].force.times(repulsion).plus(middle.minus(c.points[v]).times(inward))
			others := spring{force, pushes[v].stiffness*repulsion + inward}
			moves[v] = moves[v].times(momentum).plus(c.descent(int32(v), others)).times(heat)
		}
	}
	for step := range steps {
		heat = min(1, float32(steps-step)/coolingSteps)
		t.build(c.points)
		middle = t.cells[0].center
		variance := 1 + c.variance(middle)
		inward = gravity * float32(step) / steps / variance
		c.inParallel(j, len(t.leaves), repel)
		c.inParallel(j, n, plan)
		for v, move := range moves {
			noise := point{random.Float32() - 0.5, random.Float32() - 0.5}
			c.points[v] = reinedIn(c.points[v].plus(move).minus(middle), variance).times(growth).plus(noise.times(jitter))
		}
		repulsion *= float32(rise)
		j.Poll()
		j.Advance(int64(n))
	}
}

// inParallel calls work on spans of [0, count), on all the threads if the component is large.
func (c *component) inParallel(j *job.Job, count int, work func(from, to int)) {
	const workPerVertex = 128
	if len(c.points) > largeComponent {
		j.Range(count, workPerVertex*int64(len(c.points)), work)
	} else {
		work(0, count)
	}
}

// spring is the sum of some springs at a vertex.
type spring struct {
	force     point
	stiffness float32
}

// descent adds the pull of a vertex's edges to the other forces on it. It divides by the stiffness of them all, which gives each
// vertex a step of its own size, so that neither hubs nor leaves overshoot.
func (c *component) descent(v int32, others spring) point {
	force, stiffness, at := others.force, others.stiffness, c.points[v]
	neighbors, affinities := c.row(v)
	for k, u := range neighbors {
		toward := c.points[u].minus(at)
		pull := affinities[k] / (1 + toward.squared())
		force, stiffness = force.plus(toward.times(pull)), stiffness+pull
	}
	return force.times(1 / stiffness)
}

// reinedIn brings a point nearer if it is over two standard deviations from the origin. Gravity is too slow for a cluster
// that started far out, and one such cluster would shrink the rest of the map.
func reinedIn(at point, variance float32) point {
	const share = 0.05 // of the way, at most
	if squared := at.squared(); squared > 4*variance {
		return at.times(1 - share*(1-4*variance/squared))
	}
	return at
}

func (c *component) variance(mean point) float32 {
	sum := 0.0
	for _, at := range c.points {
		sum += float64(at.minus(mean).squared())
	}
	return float32(sum / float64(len(c.points)))
}

// standardize centres a component, lays its principal axis flat, and makes its spacing 1.
func (c *component) standardize(j *job.Job) {
	var mean point
	for _, at := range c.points {
		mean = mean.plus(at.times(1 / float32(len(c.points))))
	}
	var xxMinusYY, twiceXY float64
	for v := range c.points {
		at := c.points[v].minus(mean)
		c.points[v], xxMinusYY, twiceXY = at, xxMinusYY+float64(at.x*at.x-at.y*at.y), twiceXY+float64(2*at.x*at.y)
	}
	along := heading(math.Atan2(twiceXY, xxMinusYY) / 2).times(1 / c.spacing(j))
	for v, at := range c.points {
		c.points[v] = point{at.dot(along), at.dot(point{-along.y, along.x})}
	}
}

// spacing is the median distance from a vertex to the nearest other, in a sample.
func (c *component) spacing(j *job.Job) float32 {
	const samples = 101
	squares := make([]float32, 0, min(samples, len(c.points)))
	for v := 0; v < len(c.points); v += len(c.points)/samples + 1 {
		j.Poll()
		least := float32(math.MaxFloat32)
		for u, at := range c.points {
			if u != v {
				least = min(least, at.minus(c.points[v]).squared())
			}
		}
		squares = append(squares, least)
	}
	slices.Sort(squares)
	return max(float32(math.Sqrt(float64(squares[len(squares)/2]))), jitter)
}
