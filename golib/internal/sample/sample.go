// Package sample tells how large a result will be from some of its rows, so that one that cannot fit is refused early.
package sample

import (
	"math"
	"slices"
)

// logRisk is the natural logarithm of the chance that a lower bound is wrong: under 1e-18.
const logRisk = -42

// TriedAnyway is the most pairs in a result that is begun without a sample. For so few, asking the system for its free
// memory would be a noticeable cost. Allocations are still checked.
const TriedAnyway = 1 << 23

// Total takes the lengths of rows that were drawn at random from so many, and sorts them. It estimates the sum over all
// the rows, and bounds it from below. The bound is the sample's mean with its largest values set to zero. The
// Dvoretzky-Kiefer-Wolfowitz inequality says how many of those to take.
func Total(lengths []int, rows int) (estimate, atLeast int64) {
	slices.Sort(lengths)
	n := float64(len(lengths))
	trusted := int(n * (1 - math.Sqrt(-logRisk/(2*n))))
	all, small := 0.0, 0.0
	for k, length := range lengths {
		if all += float64(length); k < trusted {
			small = all
		}
	}
	return int64(all / n * float64(rows)), int64(small / n * float64(rows))
}
