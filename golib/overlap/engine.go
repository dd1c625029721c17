package overlap

import (
	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// Kernel is a way to find a row. See the package comment.
type Kernel int

// The kernels. Auto leaves the choice to the cost model.
const (
	Auto Kernel = iota
	Count
	Hubs
	Signature
	Columns
)

func (k Kernel) String() string {
	return [...]string{"auto", "count", "hubs", "signature", "columns"}[k]
}

// UseSIMD limits every engine to an instruction set: "go", "avx2" or "avx512". An empty name changes
// nothing. It returns the set in use, and must not be called while a job runs.
func UseSIMD(name string) string {
	if name != "" {
		simd.Active = simd.Capped(name)
	}
	return simd.Active.String()
}

// Engine is a hypergraph indexed for one value of s.
type Engine struct {
	plan    rows.Plan
	kernel  Kernel
	counted *index   // under Count and Hubs
	masked  *sieve   // under Hubs and Signature
	sliced  *columns // under Columns
	masks   []mask   // of each row, if every masked node has a bit of its own
}

// Prepare prunes and indexes a clean hypergraph. s must be at least 1.
func Prepare(j *job.Job, h *hypergraph.Hypergraph, s int, kernel Kernel) *Engine {
	if s < 1 {
		j.Reject("s is %d: it must be at least 1", s)
	}
	j.Stage("prune")
	p := prune(j, h.DenseNodes(j), s)
	j.Stage("index")
	if kernel == Columns && p.largest > largestSlicedRow {
		kernel = Count
	}
	var ranks []int32
	if kernel == Hubs || kernel == Signature || kernel == Auto && worthMasking(j, p, s) {
		ranks = rank(j, p.degrees)
	}
	if kernel == Auto {
		kernel = choose(j, p, ranks, s)
	}
	job.Free(j, p.degrees)
	e := build(j, p.sets, ranks, s, kernel)
	job.Free(j, ranks)
	e.plan.IDs, e.plan.MaxOverlap = p.ids, p.largest
	e.plan.MaxEdges = min(e.plan.MaxEdges, p.pairs/int64(s))
	// At s = 1 pruning leaves only nodes that two of the remaining hyperedges share.
	e.plan.AllLinked = s == 1
	if j.Eager() || max(e.plan.Steps, e.plan.MaxEdges) > twinsFromStepsPerIncidence*e.plan.Incidences {
		e.plan.Earlier, e.plan.Later = e.findTwins(j)
	}
	return e
}

// build indexes sets, and takes over their memory.
func build(j *job.Job, sets hypergraph.CSR, ranks []int32, s int, kernel Kernel) *Engine {
	m := int64(sets.Rows())
	e := &Engine{kernel: kernel, plan: rows.Plan{S: s, Incidences: int64(len(sets.Members))}}
	switch kernel {
	case Columns:
		e.sliced, e.plan.Steps, e.plan.MaxEdges = newColumns(j, sets, s), columnSteps(&sets), m*(m-1)/2
		return e
	case Count:
		e.counted = newIndex(j, sets)
	case Hubs:
		rest, hubs := splitHubs(j, sets, ranks)
		e.counted, e.masked = newIndex(j, rest), newSieve(j, hubs, s)
	default:
		sortByRank(j, &sets, ranks)
		e.masked = newSieve(j, sets, s)
	}
	if e.counted != nil {
		e.plan.Steps += e.counted.Pairs
	}
	if e.masked == nil {
		e.plan.MaxEdges = min(e.plan.Steps/int64(s), m*(m-1)/2)
		return e
	}
	e.plan.Steps += e.masked.Pairs
	e.plan.MaxEdges = min(e.plan.Steps, m*(m-1)/2)
	if e.masked.sets.Columns <= maskBits {
		e.masks = exactMasks(j, &e.masked.sets)
	}
	return e
}

// Kernel is the kernel in use.
func (e *Engine) Kernel() Kernel { return e.kernel }

// IsBrief tells whether computing every row, and storing it, surely takes no more than some tens of milliseconds.
func (e *Engine) IsBrief() bool {
	const briefSteps, briefEdges = 40_000_000, 4_000_000
	stepsEach := int64(1)
	if e.kernel == Signature {
		stepsEach += int64(e.plan.MaxOverlap) / 2 // every step could pass the sieve
	}
	return e.plan.Steps <= briefSteps/stepsEach && e.plan.MaxEdges <= briefEdges
}

// Plan implements rows.Source.
func (e *Engine) Plan() *rows.Plan { return &e.plan }

// Load implements rows.Source.
func (e *Engine) Load(i int) (steps int64) {
	if e.sliced != nil {
		return int64(e.rows() + e.Size(i)*e.sliced.blocks)
	}
	add := func(nodes []int32, starts []int64) {
		for _, v := range nodes {
			steps += starts[v+1] - starts[v] - 2 // neither the row itself nor the end mark
		}
	}
	if e.counted != nil {
		add(e.counted.sets.Row(i), e.counted.Starts)
	}
	if e.masked != nil {
		add(e.masked.posted(i), e.masked.Starts)
	}
	return steps
}

// Size bounds the overlaps of row i: it is the number of its nodes that survived pruning.
func (e *Engine) Size(i int) int {
	counted, masked := e.nodes(i)
	return len(counted) + len(masked)
}

// Free returns the index to the job that prepared it. The Plan stays valid.
func (e *Engine) Free(j *job.Job) {
	if e.counted != nil {
		e.counted.free(j)
	}
	if e.masked != nil {
		e.masked.free(j)
	}
	if e.sliced != nil {
		e.sliced.free(j)
	}
	job.Free(j, e.masks)
	e.counted, e.masked, e.sliced, e.masks = nil, nil, nil, nil
}

func (e *Engine) nodes(i int) (counted, masked []int32) {
	if e.sliced != nil {
		return e.sliced.sets.Row(i), nil
	}
	if e.counted != nil {
		counted = e.counted.sets.Row(i)
	}
	if e.masked != nil {
		masked = e.masked.sets.Row(i)
	}
	return counted, masked
}

func (e *Engine) rows() int {
	if e.sliced != nil {
		return e.sliced.sets.Rows()
	}
	if e.counted != nil {
		return e.counted.sets.Rows()
	}
	return e.masked.sets.Rows()
}
