// Package job runs one computation: its threads, memory budget, progress and cancellation.
//
// Every algorithm takes a *Job and returns no error. When it cannot go on (bad input, no memory,
// a cancel, a bug) it unwinds, and Run returns the cause. Algorithms must therefore be called
// inside Run or Do.
package job
