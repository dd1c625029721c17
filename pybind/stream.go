package main

import (
	"sync"

	"slinego/golib/linegraph"
	"slinego/golib/overlap"
)

// shared holds the indexes that open "index" calls lend to streams.
var shared = struct {
	sync.Mutex
	indexes map[int64]sharedIndex
	lastID  int64
}{indexes: map[int64]sharedIndex{}}

type sharedIndex struct {
	engine *overlap.Engine
	owner  *call
}

// index prepares the engine, sends its id and a split of the work, and keeps it until the call is cancelled.
func index(c *call) {
	h := c.hypergraph()
	engine := overlap.Prepare(c.job, h, c.S, kernels[c.Kernel])
	cuts, shares := linegraph.Split(c.job, engine, h.NumEdges(), c.RangeSteps, c.FewestRanges, c.MostRanges)
	give(c, cuts)
	give(c, shares)
	shared.Lock()
	shared.lastID++
	id := shared.lastID
	shared.indexes[id] = sharedIndex{engine, c}
	shared.Unlock()
	defer func() {
		shared.Lock()
		defer shared.Unlock()
		delete(shared.indexes, id)
	}()
	c.info["index"] = id
	c.sendPart()
	<-c.cancelled
}

// stream sends a part for each batch. It takes a hypergraph, or the id of an index and no inputs.
func stream(c *call) {
	var engine *overlap.Engine
	if c.Index == 0 {
		engine = overlap.Prepare(c.job, c.hypergraph(), c.S, kernels[c.Kernel])
	} else {
		lent := c.borrow()
		defer lent.owner.release()
		engine = lent.engine
	}
	linegraph.Stream(c.job, engine, c.From, c.To, c.BatchSize, func(batch linegraph.Edges) {
		give(c, batch.Src, batch.Dst, batch.Weight)
		c.info["stage"], c.info["share"] = c.job.Progress()
		c.sendPart()
	})
}

func (c *call) borrow() sharedIndex {
	shared.Lock()
	defer shared.Unlock()
	lent, open := shared.indexes[c.Index]
	if !open {
		c.job.Reject("the index was closed before this part began")
	}
	lent.owner.users.Add(1)
	return lent
}
