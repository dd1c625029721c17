package overlap

// With millions of rows the counters outgrow the cache, and most steps go to rows that are met only once
// or twice. So the steps are first counted in a small table, where rows share a slot.
//
// Exact because a slot is never less than the counter of any row in it, and all the steps of a row stay
// or go together.

import (
	"math"
	"math/bits"

	"slinego/golib/internal/simd"
)

// mostScreened steps cannot wrap a slot.
const mostScreened = math.MaxUint16

// screen drops steps to rows that cannot reach need, in place. It spares those to the wanted rows.
func (w *counter) screen(steps []int32, need int, wanted []int32) []int32 {
	if need < 2 || len(steps) > mostScreened {
		return steps
	}
	slots := w.slots[:min(2<<bits.Len(uint(len(steps))), len(w.slots))]
	clear(slots)
	simd.TallySlots(slots, steps)
	for _, j := range wanted {
		slots[int(j)&(len(slots)-1)] = mostScreened
	}
	return steps[:simd.KeepSlots(slots, steps, uint16(min(need, mostScreened)))]
}
