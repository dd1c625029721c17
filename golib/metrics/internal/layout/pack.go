package layout

import (
	"cmp"
	"math"
	"slices"

	"slinego/golib/job"
)

const (
	gap    = 1.8  // between components, where the nearest vertices of one are about 1 apart
	aspect = 1.25 // the width of the whole over its height
	sides  = 24   // of the polygon around the first component
)

// pack leaves the first component in the middle. The others count as discs, and take their turns from the widest. Each follows
// a growing ellipse until it finds a free place.
func pack(j *job.Job, points []point, starts []int32) {
	if len(starts) < 3 {
		return
	}
	type disc struct {
		from, to int32
		radius   float64
	}
	discs, squares := job.Make[disc](j, len(starts)-1), 0.0
	defer job.Free(j, discs)
	for k := range discs {
		discs[k] = disc{starts[k], starts[k+1], center(points[starts[k]:starts[k+1]]) + gap/2}
		squares += discs[k].radius * discs[k].radius
	}
	slices.SortStableFunc(discs[1:], func(a, b disc) int { return cmp.Compare(b.radius, a.radius) })
	// There are enough sectors that, at the rim, the smallest disc spans several.
	taken := outline(job.Make[float64](j, min(256+int(50*math.Sqrt(squares)), 1<<16)))
	defer job.Free(j, taken)
	taken.enclose(points[:starts[1]])
	j.Stage("packing")
	j.Expect(int64(len(discs) - 1))
	var height, angle float64 // half the ellipse's height, and the place on it
	var restarted float64     // the radius of the disc for which the ellipse last began anew
	for k, d := range discs[1:] {
		if k == 0 || d.radius < 0.9*restarted { // it may fit in a hollow that the wider ones passed
			height, restarted = slices.Min(taken)/aspect, d.radius
		}
		for step := d.radius / 6; ; {
			sin, cos := math.Sincos(angle)
			distance := (height + d.radius) / math.Hypot(cos/aspect, sin)
			if taken.claim(angle, distance, d.radius) {
				for v := d.from; v < d.to; v++ {
					points[v] = points[v].plus(heading(angle).times(float32(distance)))
				}
				j.Advance(1)
				break
			}
			if angle += max(step/distance, 2*math.Pi/float64(len(taken))); angle >= 2*math.Pi {
				j.Poll()
				angle, height = 0, height+step
			}
		}
	}
}

// outline divides the plane into equal sectors around the origin, and says how far out each one is taken.
type outline []float64

// enclose takes a convex polygon around some points.
func (o outline) enclose(points []point) {
	for k := range o {
		o[k] = math.Inf(1)
	}
	for side := range sides {
		facing, reach := 2*math.Pi*float64(side)/sides, float32(0)
		normal := heading(facing)
		for _, at := range points {
			reach = max(reach, at.dot(normal))
		}
		for k := range o {
			if cos := math.Cos(2*math.Pi*float64(k)/float64(len(o)) - facing); cos > 0 {
				o[k] = min(o[k], (float64(reach)+gap/2)/cos)
			}
		}
	}
}

// claim takes a disc, if it is free. Its centre is given in polar coordinates.
func (o outline) claim(angle, distance, radius float64) bool {
	width := 2 * math.Pi / float64(len(o))
	middle, sectors := int(angle/width+0.5), int(math.Asin(min(1, radius/distance))/width)+1
	// chord says where the disc begins and ends in a sector.
	chord := func(k int) (sector *float64, near, far float64) {
		sin, cos := math.Sincos(max(0, math.Abs(float64(k)*width-angle)-width/2))
		half := math.Sqrt(max(0, radius*radius-distance*distance*sin*sin))
		return &o[(k+len(o))%len(o)], distance*cos - half, distance*cos + half
	}
	for k := range sectors + 1 {
		for _, side := range [2]int{middle - k, middle + k} {
			if sector, near, _ := chord(side); *sector > near {
				return false
			}
		}
	}
	for k := middle - sectors; k <= middle+sectors; k++ {
		sector, _, far := chord(k)
		*sector = max(*sector, far)
	}
	return true
}

// center moves the middle of some points to the origin, and returns how far they reach from it.
func center(points []point) (radius float64) {
	bounds := box{points[0], points[0]}
	for _, at := range points {
		bounds = bounds.with(at)
	}
	for v, at := range points {
		points[v] = at.minus(bounds.middle())
		radius = max(radius, math.Sqrt(float64(points[v].squared())))
	}
	return radius
}
