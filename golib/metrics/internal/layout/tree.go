package layout

import (
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	lanes    = simd.RepelLanes
	leafSize = 4 * lanes
	// A cell with a squared diagonal below this acts as one mass at any distance, since the forces are smooth within 1.
	smallCell = 0.1
)

// tree is for the approximation of Barnes and Hut ("A hierarchical O(N log N) force-calculation algorithm", 1986): the
// vertices of a cell that is farther away than it is wide act as one mass. Each cell is halved along its longer side.
type tree struct {
	bodies []body
	cells  []cell  // each before those within it
	leaves []int32 // among the cells
}

type body struct {
	point
	vertex int32
}

type cell struct {
	box
	center   point // of mass
	from, to int32 // its bodies
	next     int32 // the first later cell that is not within it
}

func newTree(j *job.Job, n int) *tree {
	t := &tree{job.Make[body](j, n), job.Make[cell](j, 2*n), job.Make[int32](j, n)}
	for v := range t.bodies {
		t.bodies[v].vertex = int32(v)
	}
	return t
}

func (t *tree) free(j *job.Job) {
	job.Free(j, t.bodies)
	job.Free(j, t.cells)
	job.Free(j, t.leaves)
}

// build starts from the last order of the bodies, which is nearly right already.
func (t *tree) build(points []point) {
	for k := range t.bodies {
		t.bodies[k].point = points[t.bodies[k].vertex]
	}
	t.cells, t.leaves = t.cells[:0], t.leaves[:0]
	t.add(0, int32(len(points)))
}

func (t *tree) add(from, to int32) {
	bodies, number := t.bodies[from:to], int32(len(t.cells))
	first := bodies[0].point // sums of offsets from it lose fewer digits
	bounds, sum := box{first, first}, point{}
	for _, b := range bodies {
		bounds, sum = bounds.with(b.point), sum.plus(b.minus(first))
	}
	t.cells = append(t.cells, cell{box: bounds, center: first.plus(sum.times(1 / float32(len(bodies)))), from: from, to: to})
	if len(bodies) <= leafSize {
		t.leaves = append(t.leaves, number)
	} else {
		middle := from + halve(bodies, bounds)
		t.add(from, middle)
		t.add(middle, to)
	}
	t.cells[number].next = int32(len(t.cells))
}

// halve moves the bodies in one half of a box to the front, and returns their number. It leaves neither side empty.
func halve(bodies []body, bounds box) int32 {
	axis := point{1, 0}
	if size := bounds.diagonal(); size.y > size.x {
		axis = point{0, 1}
	}
	middle, count := bounds.middle().dot(axis), 0
	for k, b := range bodies {
		if b.dot(axis) < middle {
			bodies[count], bodies[k] = b, bodies[count]
			count++
		}
	}
	if count == 0 || count == len(bodies) {
		count = len(bodies) / 2
	}
	return int32(count)
}

// repel finds the push of all other vertices on each vertex of the leaves in [from, to).
func (t *tree) repel(from, to int, pushes []spring) {
	var batch [8 * leafSize]simd.Mass
	for _, number := range t.leaves[from:to] {
		leaf := &t.cells[number]
		bodies := t.bodies[leaf.from:leaf.to]
		var sums [leafSize / lanes]simd.Repelled
		for k, b := range bodies {
			sums[k/lanes].X[k%lanes], sums[k/lanes].Y[k%lanes] = b.x, b.y
		}
		for next := int32(0); int(next) < len(t.cells); {
			var masses []simd.Mass
			masses, next = t.gather(leaf.box, next, batch[:0])
			for k := 0; k < len(bodies); k += lanes {
				simd.Repel(&sums[k/lanes], min(lanes, len(bodies)-k), masses)
			}
		}
		for k, b := range bodies {
			sum, lane := &sums[k/lanes], k%lanes
			pushes[b.vertex] = spring{point{sum.ForceX[lane], sum.ForceY[lane]}, max(sum.Stiffness[lane]-1, 0)} // 1 is from itself
		}
	}
}

// gather lists the masses that act on a box, from the given cell on, while it has room. It returns the cell to go on from.
func (t *tree) gather(near box, k int32, masses []simd.Mass) ([]simd.Mass, int32) {
	for int(k) < len(t.cells) && len(masses)+leafSize <= cap(masses) {
		c := &t.cells[k]
		if c.diagonal().squared() < near.gapTo(c.center).squared()+smallCell {
			masses, k = append(masses, simd.Mass{X: c.center.x, Y: c.center.y, Count: float32(c.to - c.from)}), c.next
			continue
		}
		if k++; c.next == k {
			for _, b := range t.bodies[c.from:c.to] {
				masses = append(masses, simd.Mass{X: b.x, Y: b.y, Count: 1})
			}
		}
	}
	return masses, k
}
