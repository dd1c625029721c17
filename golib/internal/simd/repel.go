package simd

// The repulsion between the points of a layout.

var repelRoutine = newRoutine("Repel")

// RepelLanes is the number of points that Repel takes at once.
const RepelLanes = 8

// Mass is one point or several, at their centre.
type Mass struct{ X, Y, Count float32 }

// Repelled holds some points, and what Repel has added up for each.
type Repelled struct{ X, Y, ForceX, ForceY, Stiffness [RepelLanes]float32 }

// Repel adds the force of some masses on the first n points. At the distance d, a mass acts like a spring of stiffness
// Count / (1 + d²)² that pushes. The sums of the other points may change too.
func Repel(points *Repelled, n int, masses []Mass) {
	if len(masses) > 0 && repelRoutine.level() >= AVX2 {
		repelAVX2(points, masses)
		return
	}
	for k := range n {
		x, y, forceX, forceY, sum := points.X[k], points.Y[k], points.ForceX[k], points.ForceY[k], points.Stiffness[k]
		for _, mass := range masses {
			// The conversions forbid a fused multiply-add, which would round differently from the assembly.
			dx, dy := x-mass.X, y-mass.Y
			spread := float32(dx*dx) + float32(dy*dy) + 1
			stiffness := mass.Count / (spread * spread)
			forceX, forceY, sum = forceX+float32(dx*stiffness), forceY+float32(dy*stiffness), sum+stiffness
		}
		points.ForceX[k], points.ForceY[k], points.Stiffness[k] = forceX, forceY, sum
	}
}

//go:noescape
func repelAVX2(points *Repelled, masses []Mass)
