package overlap

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/tiles"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
	"slinego/golib/similarity"
)

// UseSIMD limits every engine to an instruction set: "go", "neon", "avx2" or "avx512". An empty name changes
// nothing. It returns the set in use, and must not be called while a job runs.
func UseSIMD(name string) string {
	if name != "" {
		simd.Active = simd.Capped(name)
	}
	return simd.Active.String()
}

// Engine is a hypergraph that has been pruned and indexed for one value of s.
type Engine struct {
	plan       rows.Plan
	kernel     Kernel
	index      index
	intersects bool
	rowData    rowData
	withTiles
}

// withTiles lets the sinks find the index of the Tiles kernel. The alias keeps that out of the public interface.
type withTiles = tiles.Carrier

// Use is how an Engine will be read, which bears on the kernel that Auto picks. Any engine can be read in any way. But if
// one for another use is read ByRow, each worker may have to build a whole index for itself.
type Use int

// The uses.
const (
	ByRow    Use = iota // through its workers, or a rows.Crew
	Sorted              // by the sinks of package linegraph that give the edges in order
	Unsorted            // by those that take them in any order
)

// Prepare prunes and indexes a clean hypergraph, to be read ByRow. s must be at least 1.
func Prepare(j *job.Job, h *hypergraph.Hypergraph, s int, kernel Kernel) *Engine {
	return PrepareSimilar(j, h, s, kernel, nil)
}

// PrepareSimilar is Prepare for the pairs that also pass a similarity threshold, unless that is nil.
// Two twins then need not be neighbours, because their similarity goes by their sizes before pruning.
func PrepareSimilar(j *job.Job, h *hypergraph.Hypergraph, s int, kernel Kernel, threshold *similarity.Threshold) *Engine {
	return PrepareFor(j, ByRow, h, s, kernel, threshold)
}

// PrepareFor is PrepareSimilar for any use. On large inputs, Sorted and Unsorted can be many times quicker than ByRow.
func PrepareFor(j *job.Job, use Use, h *hypergraph.Hypergraph, s int, kernel Kernel, threshold *similarity.Threshold) *Engine {
	if !kernel.exists() {
		j.Reject("there is no %v: use Auto, or one of Kernels()", kernel)
	}
	p := newProblem(j, use, h, s, threshold)
	j.Stage("index")
	incidences := len(p.sets.Members)
	var x index
	var known summary
	if kernel != Auto {
		kernel = kernel.registration().kernel // it may go by another name
		x, known = kernel.registration().newPlanner(p).build()
	}
	for x == nil {
		var chosen planner
		kernel, chosen = choose(p, kernel)
		x, known = chosen.build()
	}
	job.Free(j, p.degrees, p.cachedRanks)
	m := int64(len(p.ids))
	e := &Engine{kernel: kernel, index: x, intersects: known.intersects, rowData: p.rowData}
	e.withTiles = tiles.Carrying(e, known.tiles)
	e.plan = rows.Plan{
		S: s, IDs: p.ids, MaxOverlap: p.largest, Steps: known.steps, Incidences: int64(incidences),
		MaxEdges: min(known.mostEdges, m*(m-1)/2, p.wedges/int64(s)),
		// At s = 1, pruning leaves only nodes that two of the remaining hyperedges share.
		AllLinked: (s == 1 || known.allLinked) && threshold == nil,
	}
	if known.twins == nil && isWorthFindingTwins(j, &e.plan) {
		known.twins = twins.Find(j, int(m), incidences, x.nodes, p.similar.size)
	}
	if known.twins != nil {
		e.plan.Earlier, e.plan.Later = known.twins.Earlier, known.twins.Later
	}
	return e
}

var twinsSwitch = ablation.New("overlap: twins")

// isWorthFindingTwins tells whether the rows take so much work that hashing them adds little. Twins are rows that are
// identical after pruning. They have the same neighbours, so only the first is computed.
func isWorthFindingTwins(j *job.Job, plan *rows.Plan) bool {
	const stepsPerIncidence = 32
	return (j.Eager() || max(plan.Steps, plan.MaxEdges) > stepsPerIncidence*plan.Incidences) && twinsSwitch.On()
}

func newProblem(j *job.Job, use Use, h *hypergraph.Hypergraph, s int, threshold *similarity.Threshold) problem {
	if s < 1 {
		j.Reject("s is %d: it must be at least 1", s)
	}
	j.Stage("prune")
	p := prune(j, h.DenseNodes(j), s)
	if threshold != nil {
		p.requireSimilar(j, h, threshold)
	}
	return problem{p, j, use}
}

// Kernel is the kernel in use.
func (e *Engine) Kernel() Kernel { return e.kernel }

// IsBrief tells whether computing every row, and storing it, surely takes no more than some tens of milliseconds.
func (e *Engine) IsBrief() bool {
	const briefSteps, briefEdges = 40_000_000, 4_000_000
	stepsEach := int64(1)
	if e.intersects {
		stepsEach += int64(e.plan.MaxOverlap) / 2
	}
	return e.plan.Steps <= briefSteps/stepsEach && e.plan.MaxEdges <= briefEdges
}

// Plan implements rows.Source.
func (e *Engine) Plan() *rows.Plan { return &e.plan }

// NewWorker implements rows.Source.
func (e *Engine) NewWorker(j *job.Job) rows.Worker {
	return e.rowData.similar.filtered(j, e.index.newWorker(j))
}

// Load implements rows.Source.
func (e *Engine) Load(i int) (steps int64) { return e.index.load(i) }

// Size bounds the overlaps of row i: it is the number of its nodes that survived pruning.
func (e *Engine) Size(i int) int {
	some, others := e.index.nodes(i)
	return len(some) + len(others)
}

// Free releases the index, through the job that prepared it. The Plan stays valid.
func (e *Engine) Free(j *job.Job) {
	if e.index != nil {
		e.index.free(j)
		e.rowData.freeRowData(j)
		e.index = nil
	}
}
