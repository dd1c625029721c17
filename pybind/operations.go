package main

import (
	"bytes"
	"encoding/json"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// request is the JSON that starts a call. Python has already checked its values.
type request struct {
	Operation string
	Brief     bool // start on the calling thread
	Threads   int
	MaxMemory int64 `json:"max_memory"`
	Arguments json.RawMessage
}

// operations take a hypergraph as their first two inputs, unless they say otherwise.
var operations = map[string]func(*call){
	"check":       with(check),
	"pairs":       with(fromPairs),
	"dual":        with(dual),
	"restrict":    with(restrict),
	"collapse":    with(collapse),
	"tuned":       with(tuned),
	"budget":      with(budget),
	"encode":      with(encode),
	"linegraph":   with(lineGraph),
	"similarity":  with(measureEdges),
	"nearest":     with(nearestWithin),
	"match":       with(nearestTo),
	"top":         with(topGraph),
	"first":       with(firstShared),
	"shared":      with(sharedRanks),
	"components":  with(components),
	"profile":     with(profile),
	"betweenness": with(betweenness),
	"distances":   with(distances),
	"diameter":    with(diameter),
	"measure":     with(measure),
	"association": with(association),
	"pvalue":      with(pValues),
	"fractional":  with(fractional),
	"filter":      with(filter),
	"communities": with(communities),
	"pagerank":    with(pageRank),
	"layout":      with(layout),
	"thin":        with(edgeRanks),
	"factor":      with(factor),
	"solve":       with(solve),
	"search":      with(search),
	"toplexes":    with(toplexes),
	"index":       with(index),
	"stream":      with(stream),
	"spellings":   with(spellings),
	"parse":       with(parse),
	"reserve":     with(require), // Python gives other advice when this one fails, since it is converting an input
	"require":     with(require),
	"probe":       with(probe),
}

// with decodes the arguments of a request into the type that an operation takes.
func with[A any](operation func(*call, A)) func(*call) {
	return func(c *call) {
		var arguments A
		decoder := json.NewDecoder(bytes.NewReader(c.Arguments))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&arguments); err != nil {
			panic(err)
		}
		operation(c, arguments)
	}
}

// shape is the argument that goes with the two arrays of a hypergraph.
type shape struct {
	NumNodes int `json:"num_nodes"`
}

// threshold is the arguments that choose an s-line graph.
type threshold struct {
	shape
	S int
}

// hypergraph views the first two inputs. The engine checks what it reads of them.
func (c *call) hypergraph(a shape) *hypergraph.Hypergraph {
	return &hypergraph.Hypergraph{Offsets: c.ints(0), Members: c.ints(1), NumNodes: a.NumNodes}
}

// rechecked checks the hypergraph again, in case its owner has written to it. It is for algorithms that trust their input.
func (c *call) rechecked(a shape) *hypergraph.Hypergraph { return c.recheck(c.hypergraph(a)) }

func (c *call) recheck(h *hypergraph.Hypergraph) *hypergraph.Hypergraph {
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
func check(c *call, a shape) {
	h := c.hypergraph(a)
	if !h.Check(c.job) {
		c.giveCSR(h.Cleaned(c.job))
	}
	c.info["num_nodes"] = h.NumNodes
}

// fromPairs takes the hyperedge and the node of each incidence.
func fromPairs(c *call, a struct{ Edges, Nodes int }) {
	c.giveCSR(hypergraph.FromPairs(c.job, c.int32s(0), c.int32s(1), a.Edges, a.Nodes))
}

func dual(c *call, a shape) {
	rows := c.rechecked(a).CSR(c.job)
	c.giveCSR(rows.Transpose(c.job))
}

// restrict also takes the hyperedges to keep, and perhaps the nodes.
func restrict(c *call, a shape) {
	var nodes []int32
	if len(c.inputs) > 3 {
		if nodes = c.int32s(3); nodes == nil {
			nodes = []int32{} // none, where nil would be all
		}
	}
	c.giveCSR(c.hypergraph(a).Restrict(c.job, c.int32s(2), nodes))
}

func collapse(c *call, a shape) {
	rows := c.rechecked(a).CSR(c.job)
	firsts, places := rows.Distinct(c.job)
	give(c, firsts, places)
}

// firstShared also takes the two hyperedges of some pairs, and gives the least node that each pair shares.
func firstShared(c *call, a shape) {
	rows, src, dst := c.rechecked(a).CSR(c.job), c.int32s(2), c.int32s(3)
	nodes := job.Make[int32](c.job, len(src))
	c.job.Range(len(src), 16*int64(len(src)), func(from, to int) {
		for k := from; k < to; k++ {
			nodes[k] = rows.FirstShared(int(src[k]), int(dst[k]))
		}
	})
	give(c, nodes)
}

type sharedArguments struct {
	shape
	MaxRank int32 `json:"max_rank"`
}

// sharedRanks also takes the two hyperedges of some pairs.
func sharedRanks(c *call, a sharedArguments) {
	rows := c.rechecked(a.shape).CSR(c.job)
	give(c, rows.SharedRanks(c.job, c.int32s(2), c.int32s(3), a.MaxRank))
}

// require takes no inputs. It fails unless the budget has room for memory that Python is about to take.
func require(c *call, a struct{ Bytes int64 }) { c.job.Require(a.Bytes) }
