package overlap

// What a kernel must supply, and the list of them.

import (
	"fmt"
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/tiles"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/job"
	"slinego/golib/rows"
)

// Kernel is an algorithm that finds the overlaps. Each is described in the file of its name.
type Kernel int

// Auto leaves the choice to the cost model.
const (
	Auto Kernel = iota
	Count
	Hubs
	Signature // another name for Join
	Join
	Columns
	Subsets
	Tiles
)

// kernels are estimated in this order. Each is told the cost of its rival, which is the best kernel so far.
// Those that need a trial come last, since they can skip it if their rival is cheap.
var kernels = []registration{
	register(Count, "count", func(p problem) planner { return &countPlanner{problem: p} }),
	register(Subsets, "subsets", func(p problem) planner { return &subsetsPlanner{problem: p} }),
	register(Columns, "columns", func(p problem) planner { return &columnsPlanner{problem: p} }),
	register(Tiles, "tiles", func(p problem) planner { return &tilesPlanner{problem: p} }),
	register(Join, "join", func(p problem) planner { return &joinPlanner{problem: p} }),
	register(Hubs, "hubs", func(p problem) planner { return &hubsPlanner{problem: p} }),
}

type registration struct {
	kernel     Kernel
	name       string
	newPlanner func(problem) planner
	*ablation.Switch
}

func register(kernel Kernel, name string, newPlanner func(problem) planner) registration {
	return registration{kernel, name, newPlanner, ablation.New("kernel " + name)}
}

// problem is what a kernel is asked to solve.
type problem struct {
	*pruned
	job *job.Job
	use Use
}

// discard serves the planners that hold no memory.
func (problem) discard() {}

// planner is one kernel, before it has built an index. It may remember what estimate found out, to spare build the work,
// but build must not depend on having been estimated. Exactly one of build and discard is called last.
type planner interface {
	// estimate predicts the kernel's work. It gives nil if the kernel cannot take the problem, and may do so as soon as
	// it is clear that the kernel cannot beat a rival of so many nanoseconds.
	estimate(rival float64) *estimate
	// build takes over the memory of the problem's sets. It may drop rows that have no edge, by keepRowData.
	// Or it gives way: it returns a nil index, and leaves the problem fit for another kernel.
	build() (index, summary)
	discard()
}

// index is what a kernel has built. It is read-only.
type index interface {
	newWorker(j *job.Job) rows.Worker
	// load bounds the neighbours of row i. For a kernel that works row by row, it bounds the steps too.
	load(i int) int64
	// nodes is row i, which a kernel may keep in two parts. Equal rows have equal parts.
	nodes(i int) (some, others []int32)
	free(j *job.Job)
}

// summary is what a kernel knows about its rows before it computes any. Most of it goes into the rows.Plan.
type summary struct {
	steps, mostEdges int64
	intersects       bool         // a step may take a whole intersection
	allLinked        bool         // every row has an edge
	tiles            *tiles.Index // if the sinks should take the pairs from there
	twins            *twins.Links // nil unless the kernel has dealt with twins itself
}

// wholeRows is part of each index that keeps its rows in one part.
type wholeRows struct {
	sets       hypergraph.CSR
	minOverlap minOverlaps
}

func (x *wholeRows) nodes(i int) (some, others []int32) { return x.sets.Row(i), nil }

// Kernels lists every kernel but Auto.
func Kernels() (all []Kernel) {
	for _, r := range kernels {
		all = append(all, r.kernel)
	}
	return all
}

func (k Kernel) String() string {
	if k == Auto {
		return "auto"
	}
	if !k.exists() {
		return fmt.Sprintf("Kernel(%d)", int(k))
	}
	return k.registration().name
}

func (k Kernel) exists() bool { return k == Auto || k == Signature || slices.Contains(Kernels(), k) }

func (k Kernel) registration() registration {
	if k == Signature {
		k = Join
	}
	return kernels[slices.IndexFunc(kernels, func(r registration) bool { return r.kernel == k })]
}
