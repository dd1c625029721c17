package rows

import (
	"sync/atomic"

	"slinego/golib/job"
)

// Partition is a way to share rows among threads.
type Partition int

// Blocked and Cyclic fix which thread gets which row, so the work of each thread repeats.
const (
	Dynamic Partition = iota // chunks go to threads as they come free
	Blocked                  // one contiguous range for each thread
	Cyclic                   // thread t gets rows t, t+threads, t+2*threads, ...
)

const chunksPerThread, longestChunk = 32, 256

// Deal shares the rows in [from, to) among threads. body must do rows first, first+step, ... below last.
func (p Partition) Deal(j *job.Job, threads, from, to int, body func(thread, first, last, step int)) {
	chunk := max(1, min(longestChunk, (to-from)/(threads*chunksPerThread)))
	var claimed atomic.Int64
	claim := func() int { return from + int(claimed.Add(int64(chunk))) - chunk }
	j.Parallel(threads, func(thread int) {
		switch p {
		case Blocked:
			first, last := job.Share(to-from, thread, threads)
			body(thread, from+first, from+last, 1)
		case Cyclic:
			body(thread, from+thread, to, threads)
		default:
			for first := claim(); first < to; first = claim() {
				body(thread, first, min(first+chunk, to), 1)
			}
		}
	})
}
