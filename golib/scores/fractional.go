package scores

import (
	"slices"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

var (
	byWedgesSwitch  = ablation.New("fractional: by wedges")
	byMembersSwitch = ablation.New("fractional: by members")
)

// Fractional is the sum of 1 / (degree - 1) over the nodes that two hyperedges share: the weight of a collaboration in Newman,
// "Scientific collaboration networks. II" (2001). g.IDs gives the hyperedge of each vertex in the clean hypergraph h, in any order.
// Degrees count every hyperedge of h.
//
// Each source takes the cheaper of two ways: it follows its wedges, or looks through the members of its neighbours.
// Both add in the order of the nodes, so they give the same floats.
func Fractional(j *job.Job, g *linegraph.Graph, h *hypergraph.Hypergraph) []float64 {
	j.Stage("fractional")
	all := h.DenseNodes(j).CSR(j)
	f := fractional{job: j, edges: g.Edges, rows: all.Select(j, g.IDs), shares: sharesOf(j, &all), values: job.Make[float64](j, len(g.Src))}
	f.holders = f.rows.Transpose(j)
	bounds := starts(j, g.Edges, len(g.IDs))
	// Each thread has a table by vertex for the first way, and one by node for the second.
	tables := make([][]float64, j.Parts(stepsPerEdge*int64(len(g.Src))))
	const sourcesPerTask = 16
	j.Expect(int64(len(g.Src)))
	j.Each(len(tables), (len(g.IDs)+sourcesPerTask-1)/sourcesPerTask, func(thread, task int) {
		if tables[thread] == nil {
			tables[thread] = job.Zeros[float64](j, len(g.IDs)+all.Columns)
		}
		first, end := task*sourcesPerTask, min((task+1)*sourcesPerTask, len(g.IDs))
		for v := first; v < end; v++ {
			if from, to := bounds[v], bounds[v+1]; f.hasFewerWedges(v, from, to) {
				f.byWedges(v, from, to, tables[thread][:len(g.IDs)])
			} else {
				f.byMembers(v, from, to, tables[thread][len(g.IDs):])
			}
		}
		j.Advance(int64(bounds[end] - bounds[first]))
	})
	job.Free(j, tables...)
	job.Free(j, f.shares)
	job.Free(j, bounds)
	f.rows.Free(j)
	f.holders.Free(j)
	return f.values
}

type fractional struct {
	job           *job.Job
	edges         linegraph.Edges
	rows, holders hypergraph.CSR // the nodes of each vertex, and the vertices that hold each node
	shares        []float64      // by node: 1 / (degree - 1)
	values        []float64
}

func sharesOf(j *job.Job, all *hypergraph.CSR) []float64 {
	degrees, shares := job.Zeros[int64](j, all.Columns), job.Make[float64](j, all.Columns)
	defer job.Free(j, degrees)
	hypergraph.Count(j, all.Members, degrees)
	for node, degree := range degrees {
		shares[node] = 1 / float64(max(degree-1, 1))
	}
	return shares
}

// hasFewerWedges compares the two ways for vertex v, whose edges are [from, to).
func (f *fractional) hasFewerWedges(v, from, to int) bool {
	const searchSteps = 16 // to find v in a list
	wedges, members := 0, 0
	for _, node := range f.rows.Row(v) {
		wedges += f.holders.Size(int(node))
	}
	for _, u := range f.edges.Dst[from:to] {
		members += f.rows.Size(int(u))
	}
	laterShare := 1 - float64(v)/float64(f.rows.Rows())
	if float64(wedges)*laterShare+float64(searchSteps*f.rows.Size(v)) < float64(members) {
		return byWedgesSwitch.On()
	}
	return !byMembersSwitch.On()
}

// byWedges leaves junk in sums for the vertices that are no neighbours.
func (f *fractional) byWedges(v, from, to int, sums []float64) {
	neighbors := f.edges.Dst[from:to]
	for _, u := range neighbors {
		sums[u] = 0
	}
	for _, node := range f.rows.Row(v) {
		f.job.Poll()
		holders, share := f.holders.Row(int(node)), f.shares[node]
		at, _ := slices.BinarySearch(holders, int32(v))
		for _, u := range holders[at:] {
			sums[u] += share
		}
	}
	for k, u := range neighbors {
		f.values[from+k] = sums[u]
	}
}

// byMembers takes a table of zeros, and leaves it so.
func (f *fractional) byMembers(v, from, to int, scratch []float64) {
	for _, node := range f.rows.Row(v) {
		scratch[node] = f.shares[node]
	}
	for k := from; k < to; k++ {
		f.job.Poll()
		sum := 0.0
		for _, node := range f.rows.Row(int(f.edges.Dst[k])) {
			sum += scratch[node]
		}
		f.values[k] = sum
	}
	for _, node := range f.rows.Row(v) {
		scratch[node] = 0
	}
}
