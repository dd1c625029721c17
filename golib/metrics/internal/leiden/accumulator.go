package leiden

import (
	"sync/atomic"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

// alone stands for an empty community or cluster.
const alone = -1

// accumulator adds up the weights of some edges by the group at their far end. It is the sparse accumulator of matrix
// products: a sum for every group, and a list of those whose sum is not zero.
type accumulator struct {
	sums   []int64
	groups []int32
	count  int // of the listed groups
}

func newAccumulator(j *job.Job, groups int) accumulator {
	return accumulator{sums: job.Zeros[int64](j, groups), groups: job.Make[int32](j, groups)}
}

func (a *accumulator) addTo(sums []int64, group int32, weight float32) {
	sum := sums[group]
	sums[group] = sum + int64(weight)
	if sum == 0 {
		a.groups[a.count] = group
		a.count++
	}
}

// add adds the edges of v. It is not inlined, so that its loop has the registers to itself.
//
//go:noinline
func (a *accumulator) add(g *graph, v int32, groupOf []int32) {
	neighbors, weights := g.row(v)
	sums, weights := a.sums, weights[:len(neighbors)]
	for k, u := range neighbors {
		a.addTo(sums, groupOf[u], weights[k])
	}
}

// addWithin adds the edges of v into the clusters that are numbered in [from, to). v must still be a singleton cluster in that range.
func (a *accumulator) addWithin(g *graph, v int32, cluster []int32, from, to int32) {
	neighbors, weights := g.row(v)
	sums, weights, own := a.sums, weights[:len(neighbors)], cluster[v]
	for k, u := range neighbors {
		// Any other edge counts for v itself, which avoids a branch that cannot be predicted.
		other := atomic.LoadInt32(&cluster[u])
		isWithin := int32(bit.Of(uint32(other-from) < uint32(to-from)))
		a.addTo(sums, own+(other-own)&-isWithin, weights[k])
	}
	a.take(own)
}

// take returns the sum of one group, and makes it zero.
func (a *accumulator) take(group int32) (sum int64) {
	sum, a.sums[group] = a.sums[group], 0
	return sum
}

// best empties the accumulator, and returns the group that a vertex gains most by joining, or alone if it gains by none.
// The gain is the weight of its edges there, less cost times the group's total strength.
func (a *accumulator) best(totals []int64, cost float64) (best int32, weight int64, gain float64) {
	best = alone
	for _, group := range a.groups[:a.count] {
		// Most groups fail on their weight alone, which saves reading their total.
		if sum := a.take(group); float64(sum) > gain {
			if there := float64(sum) - cost*float64(totals[group]); there > gain {
				best, weight, gain = group, sum, there
			}
		}
	}
	a.count = 0
	return best, weight, gain
}

func (a *accumulator) free(j *job.Job) {
	job.Free(j, a.sums)
	job.Free(j, a.groups)
}
