package text

import "slinego/golib/job"

// list is a growing slice in a job's memory.
type list[T any] struct {
	buffer []T
	length int
}

// extend adds n elements, and returns them to be filled.
func (l *list[T]) extend(j *job.Job, n int) []T {
	if l.length+n > len(l.buffer) {
		l.buffer = job.Grow(j, l.buffer, l.length, l.length+n)
	}
	l.length += n
	return l.buffer[l.length-n : l.length]
}

func (l *list[T]) add(j *job.Job, value T) { l.extend(j, 1)[0] = value }

func (l *list[T]) values() []T { return l.buffer[:l.length] }
