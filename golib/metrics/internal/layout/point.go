package layout

import "math"

// point is a position, or a displacement.
type point struct{ x, y float32 }

// heading has the length 1.
func heading(angle float64) point {
	sin, cos := math.Sincos(angle)
	return point{float32(cos), float32(sin)}
}

func (p point) plus(q point) point         { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point        { return point{p.x - q.x, p.y - q.y} }
func (p point) times(factor float32) point { return point{p.x * factor, p.y * factor} }
func (p point) dot(q point) float32        { return p.x*q.x + p.y*q.y }
func (p point) squared() float32           { return p.dot(p) }

// box is the least rectangle that holds some points.
type box struct{ low, high point }

// with uses branches, which are well predicted, and cheaper than min and max with their care for NaN.
func (b box) with(p point) box {
	if p.x < b.low.x {
		b.low.x = p.x
	} else if p.x > b.high.x {
		b.high.x = p.x
	}
	if p.y < b.low.y {
		b.low.y = p.y
	} else if p.y > b.high.y {
		b.high.y = p.y
	}
	return b
}

func (b box) middle() point   { return b.low.plus(b.high).times(0.5) }
func (b box) diagonal() point { return b.high.minus(b.low) }

// gapTo is the distance from the box to p along each axis, or 0 where p is within its span.
func (b box) gapTo(p point) point {
	return point{positivePart(b.low.x-p.x) + positivePart(p.x-b.high.x), positivePart(b.low.y-p.y) + positivePart(p.y-b.high.y)}
}

// positivePart is max(value, 0). A negative float's bits are a negative integer, so it needs no branch.
func positivePart(value float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(value)), 0)))
}
