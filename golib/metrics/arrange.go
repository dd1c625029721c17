package metrics

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

const batchSize = 64

// The states of a vertex while the graph is arranged.
const (
	unseen uint8 = iota
	queued
	placed
)

// arrange orders the leaders, one component after another, and cuts them into batches.
// Each vertex that is still free, in breadth-first order, starts a small ball of free vertices.
func (g *Graph) arrange(j *job.Job, full *hypergraph.CSR, leaders []int32) []int32 {
	n := full.Rows()
	state, order, queue := job.Zeros[uint8](j, n), job.Make[int32](j, n)[:0], job.Make[int32](j, n)
	defer job.Free(j, state)
	defer job.Free(j, queue)
	for v, leader := range leaders {
		if int(leader) != v {
			state[v] = placed
		}
	}
	// spread appends start, and what it reaches in the given state, until list has the given length.
	spread := func(list []int32, start int32, from uint8, length int) []int32 {
		state[start]++
		list = append(list, start)
		for next := len(list) - 1; next < len(list) && len(list) < length; next++ {
			j.Poll()
			for _, u := range full.Row(int(list[next])) {
				if state[u] == from && len(list) < length {
					state[u]++
					list = append(list, u)
				}
			}
		}
		return list
	}
	for v := range n {
		if state[v] != unseen {
			continue
		}
		first := len(order)
		for _, seed := range spread(queue[:0], int32(v), unseen, n) {
			if state[seed] == queued {
				order = spread(order, seed, queued, len(order)+batchSize-(len(order)-first)%batchSize)
			}
		}
		g.addComponent(span{int32(first), int32(len(order))})
	}
	return order
}

func (g *Graph) addComponent(component span) {
	if component.to-component.from == 1 {
		return // a clique of twins needs no search
	}
	g.components = append(g.components, component)
	for from := component.from; from < component.to; from += min(batchSize, component.to-from) {
		g.batches = append(g.batches, batch{span{from, from + min(batchSize, component.to-from)}, component})
	}
}
