package topk

// The bit matrix. In each segment, each of the most frequent nodes has a column, with a bit for each row.

import (
	"slices"
	"sort"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/bit"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	// Reading a column costs as much as a posting list that holds one row in so many. So the matrix has at most about that
	// many bits for each incidence.
	rowsPerPosting = 128
	// Columns loosen the bounds and add work to every query. That pays only if the mean row has at least so many wedges.
	manyWedges = 4096
)

var columnsSwitch = ablation.New("topk: columns")

// planColumns ranks the nodes that are frequent enough for a column in some segment, and makes an empty matrix.
func (x *Index) planColumns(j *job.Job, sets *hypergraph.CSR) {
	if len(x.segments) == 0 || !columnsSwitch.On() {
		return
	}
	degrees := job.Zeros[int64](j, sets.Columns)
	defer job.Free(j, degrees)
	hypergraph.Count(j, sets.Members, degrees)
	wedges := 0.0
	for _, degree := range degrees {
		wedges += float64(degree * degree)
	}
	if wedges < manyWedges*float64(sets.Rows()) && !j.Eager() {
		return
	}
	// A node's incidences are expected to fall among the segments as all incidences do.
	leastDegree := func(g *segment) float64 {
		share := float64(sets.Offsets[g.end]-sets.Offsets[g.first]) / float64(len(sets.Members))
		return float64(g.tiles()*lanes) / rowsPerPosting / share
	}
	least := leastDegree(&x.segments[0])
	for k := range x.segments {
		least = min(least, leastDegree(&x.segments[k]))
	}
	frequent := frequentNodes(j, degrees, least)
	defer job.Free(j, frequent)
	columns, vectors := 0, 0
	for k := range x.segments {
		g := &x.segments[k]
		least := leastDegree(g)
		columns = max(columns, sort.Search(len(frequent), func(rank int) bool { return float64(degrees[frequent[rank]]) < least }))
		g.numColumns, g.start, vectors = int32(columns), vectors, vectors+columns*g.tiles()
	}
	if vectors > 0 {
		x.ranks, x.matrix = job.Filled(j, sets.Columns, int32(columns)), job.Zeros[simd.TileBits](j, vectors)
		for rank, v := range frequent {
			x.ranks[v] = int32(rank)
		}
	}
}

// frequentNodes lists those of at least some degree, from the most frequent.
func frequentNodes(j *job.Job, degrees []int64, least float64) []int32 {
	count := 0
	for _, degree := range degrees {
		count += bit.Of(float64(degree) >= least)
	}
	nodes, keys := job.Make[int32](j, count)[:0], job.Make[int32](j, count)[:0]
	defer job.Free(j, nodes, keys)
	for v, degree := range degrees {
		if float64(degree) >= least {
			nodes, keys = append(nodes, int32(v)), append(keys, int32(degree))
		}
	}
	order := hypergraph.Order(j, keys, true)
	for rank, k := range order {
		order[rank] = nodes[k]
	}
	return order
}

// moveToColumns sets the bits of the matrix, and removes those incidences from sets.
func (x *Index) moveToColumns(j *job.Job, sets *hypergraph.CSR) {
	sizesLeft, threads := job.Make[int32](j, sets.Rows()), j.Parts(4*int64(len(sets.Members)))
	defer job.Free(j, sizesLeft)
	ranks := make([][]int32, threads)
	j.Each(threads, (sets.Rows()+lanes-1)/lanes, func(thread, tile int) {
		g := &x.segments[x.rows[tile*lanes].segment]
		vectors, stride := x.vectors(g, tile*lanes), g.tiles()
		ranks[thread] = job.Grow(j, ranks[thread], 0, int(g.largest))
		for i := tile * lanes; i < min((tile+1)*lanes, g.end); i++ {
			j.Poll()
			moved := splitRow(sets.Row(i), x.ranks, g.numColumns, ranks[thread])
			word, at := simd.LaneBit(uint8(i))
			for _, rank := range moved {
				vectors[int(rank)*stride][word&3] |= 1 << (at & 63)
			}
			sizesLeft[i] = int32(sets.Size(i) - len(moved))
		}
	})
	job.Free(j, ranks...)
	filled := int64(0)
	for i, size := range sizesLeft {
		j.Poll()
		copy(sets.Members[filled:], sets.Row(i)[:size])
		sets.Offsets[i], filled = filled, filled+int64(size)
	}
	sets.Offsets[sets.Rows()], sets.Members = filled, slices.Clip(sets.Members[:filled])
}

// splitRow lists in out the ranks of the nodes that have a column, and moves the other nodes to the front.
//
//go:noinline
func splitRow(nodes, ranks []int32, columns int32, out []int32) []int32 {
	moved := 0
	for k, v := range nodes {
		rank := ranks[v]
		nodes[k-moved], out[moved] = v, rank
		moved += bit.Of(rank < columns)
	}
	return out[:moved]
}

// vectors starts at the tile of row i in the segment's first column. The next column is g.tiles() further on.
func (x *Index) vectors(g *segment, i int) []simd.TileBits {
	if g.numColumns == 0 {
		return nil
	}
	return x.matrix[g.start+(i-g.first)/lanes:]
}

// columnOverlap counts how many of some columns have the bit of row i.
func (x *Index) columnOverlap(g *segment, i int32, columns []int32) (count int32) {
	vectors, stride := x.vectors(g, int(i)), g.tiles()
	word, at := simd.LaneBit(uint8(i))
	for _, rank := range columns {
		count += int32(vectors[int(rank)*stride][word&3] >> (at & 63) & 1)
	}
	return count
}
