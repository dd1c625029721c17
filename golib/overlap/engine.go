package overlap

import (
	"slices"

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
	Join
	Columns
)

func (k Kernel) String() string {
	return [...]string{"auto", "count", "hubs", "signature", "join", "columns"}[k]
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
	plan      rows.Plan
	kernel    Kernel
	sets      hypergraph.CSR // the nodes of each row, but for those in hubs
	hubs      hypergraph.CSR // under Hubs
	counted   *index         // under Count and Hubs
	masked    *sieve         // under Hubs and Signature
	joined    hypergraph.CSR // the candidates of each row, under Join
	sliced    *columns       // under Columns
	masks     []mask         // of each row, if every masked node has a bit of its own
	hubCounts []uint8        // of each row, under Hubs, if the masks outgrow the cache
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
	if kernel == Auto {
		kernel, ranks = choose(j, p, s)
	} else if kernel != Count && kernel != Columns {
		ranks = rank(j, p.degrees)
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
	e := &Engine{kernel: kernel, sets: sets, plan: rows.Plan{S: s, Incidences: int64(len(sets.Members))}}
	steps, mostEdges := int64(0), m*(m-1)/2
	switch kernel {
	case Columns:
		e.sliced, steps = newColumns(j, &e.sets), columnSteps(&e.sets)
	case Count:
		e.counted = newIndex(j, &e.sets)
		steps, mostEdges = e.counted.pairs, min(mostEdges, e.counted.pairs/int64(s))
	case Hubs:
		e.sets, e.hubs = splitHubs(j, sets, ranks)
		e.counted, e.masked, e.masks = newIndex(j, &e.sets), newSieve(j, &e.hubs, s), exactMasks(j, &e.hubs)
		if len(e.masks)*maskBits/8 >= nearBytes || j.Eager() {
			e.hubCounts = countHubs(j, &e.hubs)
		}
		steps = e.counted.pairs + e.masked.pairs
	default:
		steps = e.maskAll(j, ranks)
	}
	if kernel != Columns {
		mostEdges = min(mostEdges, steps)
	}
	e.plan.Steps, e.plan.MaxEdges = steps, mostEdges
	e.sets.Members = slices.Clip(e.sets.Members) // Gather looks ahead as far as the capacity
	return e
}

// maskAll prepares Join, or Signature if that was asked for or Join gives up. It returns the steps that are left.
func (e *Engine) maskAll(j *job.Job, ranks []int32) (steps int64) {
	sortByRank(j, &e.sets, ranks)
	if e.sets.Columns <= maskBits {
		e.masks = exactMasks(j, &e.sets)
	}
	if e.kernel == Join {
		var done bool
		if e.joined, done = join(j, &e.sets, e.plan.S); done {
			return int64(len(e.joined.Members))
		}
	}
	e.kernel, e.masked = Signature, newSieve(j, &e.sets, e.plan.S)
	return e.masked.pairs
}

// Kernel is the kernel in use.
func (e *Engine) Kernel() Kernel { return e.kernel }

// IsBrief tells whether computing every row, and storing it, surely takes no more than some tens of milliseconds.
func (e *Engine) IsBrief() bool {
	const briefSteps, briefEdges = 40_000_000, 4_000_000
	stepsEach := int64(1)
	if e.kernel == Signature || e.kernel == Join {
		stepsEach += int64(e.plan.MaxOverlap) / 2 // every step could pass the sieve
	}
	return e.plan.Steps <= briefSteps/stepsEach && e.plan.MaxEdges <= briefEdges
}

// Plan implements rows.Source.
func (e *Engine) Plan() *rows.Plan { return &e.plan }

// Load implements rows.Source.
func (e *Engine) Load(i int) (steps int64) {
	switch e.kernel {
	case Columns:
		return int64(e.sets.Rows() + e.Size(i)*e.sliced.blocks)
	case Join:
		return int64(e.joined.Size(i))
	}
	add := func(nodes []int32, starts []int64) {
		for _, v := range nodes {
			steps += starts[v+1] - starts[v] - 2 // neither the row itself nor the end mark
		}
	}
	if e.counted != nil {
		add(e.sets.Row(i), e.counted.starts)
	}
	if e.masked != nil {
		add(posted(e.masked.sets.Row(i), e.plan.S), e.masked.starts)
	}
	return steps
}

// Size bounds the overlaps of row i: it is the number of its nodes that survived pruning.
func (e *Engine) Size(i int) int { return e.sets.Size(i) + len(e.hubsOf(i)) }

// Free returns the index to the job that prepared it. The Plan stays valid.
func (e *Engine) Free(j *job.Job) {
	if e.counted != nil {
		e.counted.free(j)
	}
	if e.masked != nil {
		e.masked.free(j)
	}
	if e.sliced != nil {
		job.Free(j, e.sliced.bits)
	}
	e.sets.Free(j)
	e.hubs.Free(j)
	e.joined.Free(j)
	job.Free(j, e.masks)
	job.Free(j, e.hubCounts)
	e.counted, e.masked, e.sliced, e.masks, e.hubCounts = nil, nil, nil, nil, nil
}

func (e *Engine) hubsOf(i int) []int32 {
	if e.kernel != Hubs {
		return nil
	}
	return e.hubs.Row(i)
}
