package topk

// A byte for each row counts its overlap, so that a vector holds many. The few overlaps that outgrow a byte move their
// excess to a wider counter, the carry. That leaves the byte at afterCarry, so a row with a carry is never overlooked.

import "slinego/golib/job"

const (
	// Between additions every byte is below carryAt, so nodesPerCarry lists or columns can be added to it at once.
	carryAt, nodesPerCarry = 196, 60
	afterCarry             = 128
)

// counters are zero between queries.
type counters struct {
	counts    []uint8
	carries   []int32 // of the rows from firstLong on
	firstLong int     // no row before it is large enough for a carry
}

func newCounters(j *job.Job, segments []segment) counters {
	rows, firstLong := 0, 0
	for _, g := range segments {
		if rows = g.paddedEnd(); g.largest < afterCarry {
			firstLong = rows
		}
	}
	return counters{job.Zeros[uint8](j, rows), job.Zeros[int32](j, rows-firstLong), firstLong}
}

// carry moves all but afterCarry of a row's byte to its carry.
func (c *counters) carry(i int32) {
	c.carries[int(i)-c.firstLong] += int32(c.counts[i]) - afterCarry
	c.counts[i] = afterCarry
}

// increment adds one for each of some rows. It writes to running the byte that each had just then.
//
//go:noinline
func (c *counters) increment(rows []int32, running []uint8) {
	counts, running := c.counts, running[:len(rows)]
	for k, i := range rows {
		count := counts[uint32(i)] + 1
		if counts[uint32(i)], running[k] = count, count; count == carryAt {
			c.carry(i)
		}
	}
}

// takeCount is the whole count of a row, given its byte. It clears the carry.
func (c *counters) takeCount(i, count int32) int32 {
	if count >= afterCarry {
		carry := &c.carries[int(i)-c.firstLong]
		count, *carry = count+*carry, 0
	}
	return count
}
