package overlap

// The Tiles kernel sorts the rows by size, and compares each with 256 larger ones at a time. Package tiles has the method
// and its cost. This file only connects it to the engine.
//
// It finds pairs in an order of its own, so the sinks of package linegraph take them straight from its index. It has no
// quick way to compute a single row. Whoever asks for a worker gets one of Count, with an index built for the purpose.

import (
	"math"

	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/cost"
	"slinego/golib/internal/engine/tiles"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// tilesTrialCost is about what ordering the rows and sampling the edges cost at the least, in nanoseconds.
const tilesTrialCost = 2e6

var tileTwinsSwitch = ablation.New("tiles: twins")

type tilesPlanner struct {
	problem
	cachedOrder *tiles.Order
	cachedEdges *edgeEstimate
}

func (p *tilesPlanner) estimate(rival float64) *estimate {
	work, bytes := tiles.Preparing(&p.sets)
	if p.use == ByRow || !tiles.CanTake(&p.sets) || rival < tilesTrialCost+work.Nanoseconds() {
		return nil
	}
	// Under a similarity the edges are always sampled, since there may be so many twins that Tiles wins after all.
	if p.similar == nil && rival < tilesTrialCost+work.Plus(1, p.order().Finding(0)).Nanoseconds() {
		return nil
	}
	// These three are independent, and each is slow enough for a thread of its own.
	tasks := [...]func(){func() { p.order() }, func() { p.edges() }, func() { p.ranks(p.job) }}
	p.job.Each(p.job.Parts(int64(len(p.sets.Members))/8), len(tasks), func(_, k int) { tasks[k]() })
	edges := p.edges()
	work = work.Plus(edges.firstRowShare, p.order().Finding(edges.withoutTwins))
	if p.use == Sorted {
		work[cost.SortedEdge] = edges.withoutTwins
	}
	return &estimate{work: work, bytes: bytes}
}

func (p *tilesPlanner) discard() { p.cachedOrder.Free(p.job) }

func (p *tilesPlanner) order() *tiles.Order {
	if p.cachedOrder == nil {
		in := tiles.Input{Sets: &p.sets, S: p.minOverlap.s}
		if p.similar != nil {
			in.Threshold, in.Sizes = p.similar.threshold, p.similar.sizes
		}
		p.cachedOrder = tiles.NewOrder(p.job, in)
	}
	return p.cachedOrder
}

// edgeEstimate comes from a sample, so it sees only the twins that come in large groups.
type edgeEstimate struct {
	all           float64
	withoutTwins  float64 // the edges whose two rows have no twin
	firstRowShare float64 // the share of the rows that have no earlier twin
	largestTwin   int     // the size of the longest row that has a twin
}

// edges runs Count on a sample.
func (p *tilesPlanner) edges() edgeEstimate {
	if p.cachedEdges != nil {
		return *p.cachedEdges
	}
	j, e := p.job, &edgeEstimate{firstRowShare: 1}
	p.cachedEdges = e
	sample, scale := p.sample()
	if sample == nil {
		return *e
	}
	defer sample.freeRowData(j)
	m, x := sample.sets.Rows(), newCountIndex(j, wholeRows{sample.sets, sample.minOverlap}, nil)
	defer x.free(j)
	t := twins.Find(j, m, len(x.sets.Members), x.nodes, sample.similar.size)
	defer t.Free(j)
	w := sample.similar.filtered(j, x.newWorker(j))
	defer w.Close()
	for i := range m {
		j.Poll()
		if t.Earlier[i] >= 0 {
			e.firstRowShare, e.largestTwin = e.firstRowShare-1/float64(m), max(e.largestTwin, x.sets.Size(i))
		}
		neighbors, _ := w.Row(i, i+1)
		e.all += float64(len(neighbors)) * scale * scale
		for _, other := range neighbors {
			if max(t.Earlier[i], t.Later[i], t.Earlier[other], t.Later[other]) < 0 {
				e.withoutTwins += scale * scale
			}
		}
	}
	return *e
}

func (p *tilesPlanner) build() (index, summary) {
	if !tiles.CanTake(&p.sets) {
		return nil, summary{}
	}
	j, t := p.job, p.twins()
	facts := tiles.Facts{Degrees: p.degrees, Ranks: p.ranks(j), Earlier: t.Earlier, Later: t.Later, Edges: p.edges().all}
	x := tiles.New(j, p.order(), &p.sets, facts)
	p.sets.Free(j)
	return &tilesIndex{x, p.minOverlap}, summary{steps: x.Steps(), mostEdges: math.MaxInt64, tiles: x, twins: t}
}

// twins looks for them only if the edges that touch a twin, and so need not be found, are over a quarter of the incidences.
func (p *tilesPlanner) twins() *twins.Links {
	j, edges := p.job, p.edges()
	if isWorth := 4*(edges.all-edges.withoutTwins) > p.incidences() || j.Eager() && j.Threads() <= 2; !isWorth || !tileTwinsSwitch.On() {
		return &twins.Links{}
	}
	return twins.Find(j, p.sets.Rows(), len(p.sets.Members), func(i int) (some, others []int32) {
		if p.sets.Size(i) > 2*edges.largestTwin && !j.Eager() { // longer rows seldom have twins
			return nil, nil
		}
		return p.sets.Row(i), nil
	}, p.similar.size)
}

type tilesIndex struct {
	*tiles.Index
	minOverlap minOverlaps
}

func (x *tilesIndex) load(int) int64 { return int64(x.Rows()) }

func (x *tilesIndex) nodes(i int) (some, others []int32) { return x.Nodes(i), nil }

func (x *tilesIndex) free(j *job.Job) { x.Free(j) }

// ownIndexWorker is a worker of Count that frees its index when it is closed.
type ownIndexWorker struct {
	rows.Worker
	job   *job.Job
	index *countIndex
}

func (x *tilesIndex) newWorker(j *job.Job) rows.Worker {
	count := newCountIndex(j, wholeRows{x.Sets(j), x.minOverlap}, nil)
	return &ownIndexWorker{count.newWorker(j), j, count}
}

func (w *ownIndexWorker) Close() rows.Work {
	defer w.index.free(w.job)
	return w.Worker.Close()
}
