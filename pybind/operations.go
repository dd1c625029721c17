package main

import (
	"fmt"
	"unsafe"

	"slinego/golib/hypergraph"
	"slinego/golib/overlap"
	"slinego/golib/text"
)

// request is the JSON that starts a call. Python has already checked its values.
type request struct {
	Operation string
	Brief     bool // start on the calling thread
	Threads   int
	MaxMemory int64 `json:"max_memory"`
	NumEdges  int   `json:"num_edges"`
	NumNodes  int   `json:"num_nodes"`
	S         int

	Algorithm, Partition, Relabel string
	Heuristics                    []string

	Singletons     bool
	Source, Target int32
	MaxDepth       int32 `json:"max_depth"`

	Index        int64
	From         int   `json:"first"`
	To           int   `json:"last"`
	BatchSize    int   `json:"batch_size"`
	RangeSteps   int64 `json:"range_steps"`
	FewestRanges int   `json:"fewest_ranges"`
	MostRanges   int   `json:"most_ranges"`

	Bytes int64
	Text  text.Options

	// For tests and benchmarks.
	Eager   bool
	Kernel  string
	SIMD    string
	FailIn  int64 `json:"fail_in"`
	PanicIn int64 `json:"panic_in"`
}

// operations take a hypergraph as their first two inputs, unless they say otherwise.
var operations = map[string]func(*call){
	"check":       check,
	"pairs":       fromPairs,
	"dual":        dual,
	"tuned":       tuned,
	"encode":      encode,
	"linegraph":   lineGraph,
	"components":  components,
	"profile":     profile,
	"betweenness": betweenness,
	"distances":   distances,
	"diameter":    diameter,
	"search":      search,
	"toplexes":    toplexes,
	"index":       index,
	"stream":      stream,
	"parse":       parse,
	"require":     require,
	"probe":       probe,
}

// hypergraph views the first two inputs. The engine checks what it reads of them.
func (c *call) hypergraph() *hypergraph.Hypergraph {
	return &hypergraph.Hypergraph{Offsets: c.ints(0), Members: c.ints(1), NumNodes: c.NumNodes}
}

// rechecked is for the algorithms that trust their input: its owner may have written to it.
func (c *call) rechecked() *hypergraph.Hypergraph {
	h := c.hypergraph()
	if !h.Check(c.job) {
		hypergraph.RejectChanged(c.job)
	}
	return h
}

func (c *call) giveCSR(rows hypergraph.CSR) {
	give(c, rows.Offsets)
	give(c, rows.Members)
}

// check gives back a cleaned copy, or no arrays if the input is clean.
func check(c *call) {
	h := c.hypergraph()
	if !h.Check(c.job) {
		c.giveCSR(h.Cleaned(c.job))
	}
	c.info["num_nodes"] = h.NumNodes
}

// fromPairs takes the hyperedge and the node of each incidence.
func fromPairs(c *call) {
	c.giveCSR(hypergraph.FromPairs(c.job, c.int32s(0), c.int32s(1), c.NumEdges, c.NumNodes))
}

func dual(c *call) {
	rows := c.rechecked().CSR(c.job)
	c.giveCSR(rows.Transpose(c.job))
}

// require takes no inputs. It fails unless the budget has room for memory that Python is about to take.
func require(c *call) { c.job.Require(c.Bytes) }

// probe lets tests arm a fault, see whether the last one struck, and see where inputs arrive.
func probe(c *call) {
	c.info["armed"] = max(failIn.Swap(c.FailIn), panicIn.Swap(c.PanicIn)) > 0
	c.info["simd"] = overlap.UseSIMD(c.SIMD)
	for k := range c.inputs {
		values := c.ints(k)
		c.info[fmt.Sprint(k)] = uintptr(unsafe.Pointer(unsafe.SliceData(values.Narrow))) + uintptr(unsafe.Pointer(unsafe.SliceData(values.Wide)))
	}
}
