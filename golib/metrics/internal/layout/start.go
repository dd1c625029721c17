package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"slinego/golib/job"
)

const (
	mostPivots      = 32
	powerIterations = 50
	startNoise      = 0.03
)

// start places the vertices by Pivot MDS (Brandes and Pich, "Eigensolver methods for progressive multidimensional scaling of
// large data", 2007), so that rings and meshes begin untangled. It scales them to a mean square of 1, and adds noise.
func (c *component) start(j *job.Job, random *rand.Rand) {
	n := len(c.points)
	table := job.Make[float64](j, min(n, mostPivots)*n)
	defer job.Free(j, table)
	columns := slices.Collect(slices.Chunk(table, n))
	c.fromPivots(j, columns, random.IntN(n))
	centerSquares(j, columns)
	first, second := principalAxes(j, columns, random)
	total := 0.0
	for v := range c.points {
		var x, y float64
		for p, column := range columns {
			x, y = x+column[v]*first[p], y+column[v]*second[p]
		}
		c.points[v], total = point{float32(x), float32(y)}, total+x*x+y*y
	}
	for v, at := range c.points {
		noise := point{float32(random.NormFloat64()), float32(random.NormFloat64())}
		c.points[v] = at.times(float32(math.Sqrt(float64(n) / total))).plus(noise.times(startNoise))
	}
}

// fromPivots fills each column with the distances from one vertex. Each next one is the farthest from those before.
func (c *component) fromPivots(j *job.Job, columns [][]float64, pivot int) {
	queue, nearest := job.Make[int32](j, len(c.points)), job.Filled(j, len(c.points), math.Inf(1))
	defer job.Free(j, queue)
	defer job.Free(j, nearest)
	for _, column := range columns {
		j.Poll()
		c.distances(int32(pivot), column, queue)
		for v, distance := range column {
			nearest[v] = min(nearest[v], distance)
		}
		pivot = slices.Index(nearest, slices.Max(nearest))
	}
}

// distances is a breadth-first search.
func (c *component) distances(source int32, found []float64, queue []int32) {
	for v := range found {
		found[v] = -1
	}
	found[source], queue = 0, append(queue[:0], source)
	for next := 0; next < len(queue); next++ {
		neighbors, _ := c.row(queue[next])
		for _, u := range neighbors {
			if found[u] < 0 {
				found[u], queue = found[queue[next]]+1, append(queue, u)
			}
		}
	}
}

// centerSquares is the double centring of classical MDS: it squares the elements, and makes each row and column add up to 0.
func centerSquares(j *job.Job, columns [][]float64) {
	for _, column := range columns {
		j.Poll()
		mean := dot(column, column) / float64(len(column))
		for v, value := range column {
			column[v] = value*value - mean
		}
	}
	for v := range columns[0] {
		mean := 0.0
		for _, column := range columns {
			mean += column[v] / float64(len(columns))
		}
		for _, column := range columns {
			column[v] -= mean
		}
	}
}

// principalAxes finds the first two right singular vectors of a matrix, by power iteration.
func principalAxes(j *job.Job, columns [][]float64, random *rand.Rand) (first, second [mostPivots]float64) {
	var products [mostPivots][mostPivots]float64
	for p, column := range columns {
		j.Poll()
		for q := range p + 1 {
			products[p][q] = dot(column, columns[q])
			products[q][p] = products[p][q]
		}
		first[p], second[p] = random.NormFloat64(), random.NormFloat64()
	}
	k := len(columns)
	// step multiplies an axis by the products, and makes it a unit vector at right angles to another.
	step := func(axis, across [mostPivots]float64) (next [mostPivots]float64) {
		for p := range k {
			next[p] = dot(products[p][:k], axis[:])
		}
		along := dot(next[:k], across[:])
		for p := range k {
			next[p] -= along * across[p]
		}
		length := max(math.Sqrt(dot(next[:k], next[:])), math.SmallestNonzeroFloat32)
		for p := range k {
			next[p] /= length
		}
		return next
	}
	for range powerIterations {
		first = step(first, [mostPivots]float64{})
		second = step(second, first)
	}
	return first, second
}

func dot(a, b []float64) (sum float64) {
	for k, value := range a {
		sum += value * b[k]
	}
	return sum
}
