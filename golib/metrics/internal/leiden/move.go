package leiden

// Local moving. Each vertex in a queue goes to the community where modularity gains most.
//
// A vertex that stays notes its margin: by how much its own community beats the next best. Each neighbour that then moves
// to any other community takes the weight of their edge off that margin, and the vertex is queued again once it is negative.
// So a hub is not looked at again for every small neighbour that moves. It is a heuristic: a move can cost twice that weight.
//
// The queue is taken in batches, whose size does not depend on the number of threads. In parallel, each vertex of a batch
// proposes a move, from the communities as they stood before the batch. One thread then commits the moves in order.
// A batch is a small, random part of the queue, so few of a vertex's neighbours are in it.

import (
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

const (
	// A round is one pass through the queue.
	batchesPerRound = 64
	largestBatch    = 1 << 13
	// Moving stops after a round that gains less modularity than this. The levels above gain it more cheaply.
	leastRoundGain = 1e-4
	// Moves in one batch can undo each other, so there has to be a limit.
	mostRounds = 64
)

var marginsSwitch = ablation.New("communities: margins")

// nudge lowers the margin of a vertex.
type nudge struct {
	vertex int32
	weight float32
}

type proposal struct {
	target   int32 // a community, or alone
	thread   int32
	weight   int64 // of the vertex's edges into the target, less those into its own community. If it stays, its margin
	from, to int   // its nudges, among those of the thread
}

type mover struct {
	*search
	g         *graph
	community []int32
	totals    []int64 // the strength of each community
	unused    []int32 // a stack of the empty communities
	margins   []int64 // negative for the vertices that are queued
	next      []int32 // the queue of the next round
	proposals []proposal
}

// move improves the communities, whose numbers are below the size of g. It starts from the given vertices, and returns
// about how much modularity it gained.
func (s *search) move(g *graph, vertices, community []int32) (gained float64) {
	j, n := s.job, g.size()
	m := mover{
		search: s, g: g, community: community, totals: s.totals(g, community), unused: job.Make[int32](j, n)[:0],
		margins: job.Zeros[int64](j, n), next: job.Make[int32](j, n+1)[:0], proposals: job.Make[proposal](j, min(n, largestBatch)),
	}
	for c, total := range m.totals {
		if total == 0 {
			m.unused = append(m.unused, int32(c))
		}
	}
	for _, v := range vertices {
		m.enqueue(v)
	}
	queue := job.Make[int32](j, n+1)
	for range mostRounds {
		queue, m.next = m.next, queue[:0]
		gain := m.round(queue)
		if gained += gain; gain < leastRoundGain {
			break
		}
	}
	job.Free(j, m.totals, m.margins)
	job.Free(j, m.unused, m.next, queue)
	job.Free(j, m.proposals)
	return gained
}

// round cuts the queue into batches, each a small part both of its vertices and of their strength. So hubs, which are often
// each other's neighbours, seldom share one.
func (m *mover) round(queue []int32) (gained float64) {
	strengths, mostVertices, mostStrength := m.g.strengths, min(len(queue)/batchesPerRound+1, largestBatch), int64(0)
	for _, v := range queue {
		mostStrength += strengths[v] / batchesPerRound
	}
	for len(queue) > 0 {
		size := 0
		for strength := int64(0); size < min(mostVertices, len(queue)) && strength <= mostStrength; size++ {
			strength += strengths[queue[size]]
		}
		m.propose(queue[:size])
		gained += m.commit(queue[:size])
		queue = queue[size:]
	}
	return gained
}

func (m *mover) propose(batch []int32) {
	for _, v := range batch {
		m.margins[v] = 0
	}
	for _, w := range m.workers {
		w.nudged = 0
	}
	m.inParallel(m.g, len(batch), func(w *worker, from, to int) {
		for k := from; k < to; k++ {
			m.proposals[k] = m.choose(w, batch[k])
		}
	})
}

func (m *mover) choose(w *worker, v int32) proposal {
	own, strength := m.community[v], m.g.strengths[v]
	w.add(m.g, v, m.community)
	cost, inside := m.cost(strength), w.take(own)
	staying := float64(inside) - cost*float64(m.totals[own]-strength)
	target, weight, moving := w.best(m.totals, cost)
	if staying >= moving {
		return proposal{target: own, weight: int64(staying - moving)}
	}
	from := w.nudged
	m.listNudges(w, v, target)
	return proposal{target, w.thread, weight - inside, from, w.nudged}
}

// listNudges lists the neighbours of v that are neither queued nor in the community that it goes to.
func (m *mover) listNudges(w *worker, v, target int32) {
	neighbors, weights := m.g.row(v)
	w.nudges = job.Grow(m.job, w.nudges, w.nudged, w.nudged+len(neighbors))
	nudges, count, community, margins := w.nudges, w.nudged, m.community, m.margins
	for k, u := range neighbors {
		nudges[count] = nudge{u, weights[k]}
		count += bit.Of(margins[u] >= 0) & bit.Of(community[u] != target)
	}
	w.nudged = count
}

// commit makes the proposed moves that still gain, now that the totals have changed. The others are queued again.
func (m *mover) commit(batch []int32) (gained float64) {
	for k, v := range batch {
		if p := &m.proposals[k]; p.target == m.community[v] && marginsSwitch.On() {
			m.margins[v] = p.weight
		}
	}
	for k, v := range batch {
		p, own := &m.proposals[k], m.community[v]
		if p.target == own {
			continue
		}
		strength, total := m.g.strengths[v], int64(0)
		if p.target != alone {
			total = m.totals[p.target]
		}
		gain := float64(p.weight) - m.cost(strength)*float64(total-(m.totals[own]-strength))
		if isDeserted := total == 0 && p.target != alone; isDeserted || gain <= 0 {
			m.enqueue(v)
			continue
		}
		if m.totals[own] -= strength; m.totals[own] == 0 {
			m.unused = append(m.unused, own)
		}
		if last := len(m.unused) - 1; p.target == alone {
			p.target, m.unused = m.unused[last], m.unused[:last]
		}
		m.community[v], m.totals[p.target] = p.target, total+strength
		m.apply(m.workers[p.thread].nudges[p.from:p.to]...)
		gained += gain
	}
	return 2 * gained / m.strength
}

// enqueue takes a vertex whose margin is zero.
func (m *mover) enqueue(v int32) { m.apply(nudge{v, 1}) }

// apply lowers margins, and queues the vertices whose margins turn negative.
func (m *mover) apply(nudges ...nudge) {
	next, length := m.next[:cap(m.next)], len(m.next)
	for _, x := range nudges {
		before := m.margins[x.vertex]
		after := before - int64(x.weight)
		next[length], m.margins[x.vertex] = x.vertex, after
		length += bit.Of(before >= 0) & bit.Of(after < 0)
	}
	m.next = next[:length]
}
