package job

import (
	"sync"
	"sync/atomic"
	"time"
)

// Timing is the wall time of one stage.
type Timing struct {
	Stage   string
	Elapsed time.Duration
}

type clock struct {
	mutex       sync.Mutex
	timings     []Timing
	current     int // index in timings
	since       time.Time
	aside       bool
	done, total atomic.Int64
}

// Stage ends the current stage and begins the named one. A name used again adds to its time.
func (j *Job) Stage(name string) {
	c := &j.clock
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.total.Store(0)
	if c.aside {
		return
	}
	c.settle()
	for c.current = 0; c.current < len(c.timings); c.current++ {
		if c.timings[c.current].Stage == name {
			return
		}
	}
	c.timings = append(c.timings, Timing{Stage: name})
}

// Aside times work as one stage, whatever stages it begins itself.
func (j *Job) Aside(name string, work func()) {
	j.Stage(name)
	j.clock.aside = true
	defer func() { j.clock.aside = false }()
	work()
}

// Timings lists the stages so far, in order.
func (j *Job) Timings() []Timing {
	c := &j.clock
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.settle()
	return append([]Timing(nil), c.timings...)
}

// Expect announces the work of the current stage, in the units given to Advance.
func (j *Job) Expect(total int64) {
	j.clock.done.Store(0)
	j.clock.total.Store(total)
}

// Advance records finished work.
func (j *Job) Advance(work int64) { j.clock.done.Add(work) }

// Progress names the current stage and its finished share, which is 0 if the stage announced no work.
// Any goroutine may call it.
func (j *Job) Progress() (stage string, share float64) {
	c := &j.clock
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.timings) > 0 {
		stage = c.timings[c.current].Stage
	}
	if total := c.total.Load(); total > 0 {
		share = min(1, float64(c.done.Load())/float64(total))
	}
	return stage, share
}

func (c *clock) settle() {
	now := time.Now()
	if len(c.timings) > 0 {
		c.timings[c.current].Elapsed += now.Sub(c.since)
	}
	c.since = now
}
