package adjacency

import (
	"math"
	"slices"

	"slinego/golib/job"
)

// Rescaled returns the weights in a unit that makes the heaviest equal to top, so that sums of them do not overflow.
// One that is positive stays at least lightest. It rejects a weight that is negative or not finite.
func Rescaled[To float32 | float64, From int32 | float64](j *job.Job, weights []From, lightest, top float64) []To {
	greatest := make([]float64, j.Parts(int64(len(weights))))
	j.Parallel(len(greatest), func(part int) {
		from, to := job.Share(len(weights), part, len(greatest))
		j.Strides(from, to, func(from, to int) {
			heaviest := greatest[part]
			for k, weight := range weights[from:to] {
				if !IsWeight(float64(weight)) {
					RejectWeight(j, from+k, float64(weight))
				}
				if float64(weight) > heaviest {
					heaviest = float64(weight)
				}
			}
			greatest[part] = heaviest
		})
	})
	// The factor itself may be beyond a float, so its cube root is applied three times.
	root, rescaled := math.Cbrt(top)/math.Cbrt(slices.Max(greatest)), job.Make[To](j, len(weights))
	j.Range(len(weights), 2*int64(len(weights)), func(from, to int) {
		for k := from; k < to; k++ {
			weight := float64(weights[k])
			if weight > 0 {
				if weight = weight * root * root * root; weight < lightest {
					weight = lightest
				}
			}
			rescaled[k] = To(weight)
		}
	})
	return rescaled
}

// IsWeight tells whether a number is finite and not negative.
func IsWeight(weight float64) bool { return weight >= 0 && weight <= math.MaxFloat64 }

// RejectWeight fails the job for a number that does not pass IsWeight.
func RejectWeight(j *job.Job, edge int, weight float64) {
	remedy := "filter such edges out, or give them the weight 0"
	if weight > 0 {
		remedy = "cap them at a large number. For -log(p), first raise each p-value to at least 1e-300"
	}
	j.Reject("edge %d has the weight %v, but weights must be finite and not negative: %s", edge, weight, remedy)
}
