package text

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"strconv"
	"unicode/utf8"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

const (
	// A label shorter than a word is its own key. Longer ones are hashed, and have the top bit set.
	wordBytes = 8
	hashedKey = 1 << 63
	// queueLength labels are looked up together, so that their cache misses overlap.
	queueLength = 64
)

type slot struct {
	key  uint64 // zero if free
	code int32
}

type queued struct {
	label []byte
	key   uint64
	line  int64
}

// Column numbers labels in order of first appearance.
type Column struct {
	job     *job.Job
	seed    maphash.Seed
	slots   []slot
	queue   []queued
	touched uint64 // keeps the loads that warm the cache from being optimised away
	codes   list[int32]
	offsets list[int64]
	letters list[byte]

	// NotUTF8 is the first line with a label that is not UTF-8, and OnlyUTF8 the first with one that is
	// and is not ASCII. Zero means none.
	NotUTF8, OnlyUTF8 int64
}

// NewColumn returns an empty column.
func NewColumn(j *job.Job) *Column {
	c := &Column{job: j, seed: maphash.MakeSeed(), slots: job.Zeros[slot](j, 4*queueLength), queue: make([]queued, 0, queueLength)}
	c.offsets.add(j, 0)
	return c
}

// Add appends a label, which must stay unchanged until Flush.
func (c *Column) Add(label []byte, line int64) {
	var key uint64
	switch n := len(label); {
	case n >= wordBytes:
		key = maphash.Bytes(c.seed, label) | hashedKey
	case cap(label) >= wordBytes:
		key = binary.LittleEndian.Uint64(label[:wordBytes])&(1<<(8*n)-1) | uint64(n+1)<<56
	default:
		var word [wordBytes]byte
		copy(word[:], label)
		key = binary.LittleEndian.Uint64(word[:]) | uint64(n+1)<<56
	}
	if c.queue = append(c.queue, queued{label, key, line}); len(c.queue) == queueLength {
		c.Flush()
	}
}

// Flush numbers the labels added so far.
func (c *Column) Flush() {
	c.job.Poll()
	if 2*(c.Distinct()+queueLength) > len(c.slots) {
		c.grow()
	}
	codes := c.codes.extend(c.job, len(c.queue))
	c.warm(codes)
	for k := range c.queue {
		codes[k] = c.find(&c.queue[k])
	}
	c.queue = c.queue[:0]
}

// warm loads what the lookups will probably need, one link of the chain at a time for all of them.
func (c *Column) warm(guesses []int32) {
	kinds, touched := uint64(0), c.touched
	for k := range c.queue {
		guesses[k] = c.slots[c.home(c.queue[k].key)].code
		kinds |= c.queue[k].key
	}
	if kinds < hashedKey || c.letters.length == 0 {
		return
	}
	var starts [queueLength]int64
	for k, code := range guesses {
		starts[k] = c.offsets.buffer[code]
	}
	for _, start := range starts[:len(guesses)] {
		touched += uint64(c.letters.buffer[min(int(start), c.letters.length-1)])
	}
	c.touched = touched
}

// Distinct is the number of different labels.
func (c *Column) Distinct() int { return c.offsets.length - 1 }

// Codes is the number of each label added.
func (c *Column) Codes() []int32 { return c.codes.values() }

// Labels is the distinct labels, end to end, and where each starts.
func (c *Column) Labels() (offsets []int64, letters []byte) {
	return c.offsets.values(), c.letters.values()
}

// Integers is the distinct labels as numbers, or nil unless every one is a plainly written int64.
func (c *Column) Integers() []int64 {
	numbers := job.Make[int64](c.job, c.Distinct())
	var spelling [24]byte
	for code := range numbers {
		c.job.Poll()
		label := c.label(int32(code))
		number, err := strconv.ParseInt(string(label[:min(len(label), len(spelling))]), 10, 64)
		if err != nil || !bytes.Equal(label, strconv.AppendInt(spelling[:0], number, 10)) {
			job.Free(c.job, numbers)
			return nil
		}
		numbers[code] = number
	}
	return numbers
}

func (c *Column) label(code int32) []byte {
	return c.letters.buffer[c.offsets.buffer[code]:c.offsets.buffer[code+1]]
}

func (c *Column) home(key uint64) int {
	key *= bit.Golden
	return int((key^key>>32)*bit.Golden>>31) & (len(c.slots) - 1)
}

func (c *Column) find(q *queued) int32 {
	at := c.home(q.key)
	for ; c.slots[at].key != 0; at = (at + 1) & (len(c.slots) - 1) {
		if s := c.slots[at]; s.key == q.key && (q.key < hashedKey || bytes.Equal(c.label(s.code), q.label)) {
			return s.code
		}
	}
	if c.Distinct() == hypergraph.MaxCount {
		c.job.Reject("line %d: more than %d different labels", q.line, hypergraph.MaxCount)
	}
	c.slots[at] = slot{q.key, int32(c.Distinct())}
	copy(c.letters.extend(c.job, len(q.label)), q.label)
	c.offsets.add(c.job, int64(c.letters.length))
	if utf8.RuneCount(q.label) < len(q.label) && c.OnlyUTF8 == 0 && utf8.Valid(q.label) {
		c.OnlyUTF8 = q.line
	} else if c.NotUTF8 == 0 && !utf8.Valid(q.label) {
		c.NotUTF8 = q.line
	}
	return c.slots[at].code
}

func (c *Column) grow() {
	old := c.slots
	c.slots = job.Zeros[slot](c.job, 2*len(old))
	c.job.Strides(0, len(old), func(from, to int) {
		for _, s := range old[from:to] {
			if s.key != 0 {
				at := c.home(s.key)
				for c.slots[at].key != 0 {
					at = (at + 1) & (len(c.slots) - 1)
				}
				c.slots[at] = s
			}
		}
	})
	job.Free(c.job, old)
}
