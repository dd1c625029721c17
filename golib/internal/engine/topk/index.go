package topk

import (
	"sort"
	"unsafe"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/ablation"
	"slinego/golib/internal/engine/postings"
	"slinego/golib/internal/engine/twins"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	lanes = simd.TileLanes
	// A segment ends once its sizes have grown by an eighth, so that its smallest is a close bound. But each segment costs a
	// query some time, so one of under fewRows rows ends only once they have doubled. Larger rows then fill its last tile.
	sizeSpread, fewRows = 8, 2048
)

var twinsSwitch = ablation.New("topk: twins")

// Index is read-only, so several jobs may share it.
type Index struct {
	bounds   []bounds // a slice of one, so that Buffers can list it
	rows     []row    // those of the segments, and then their later twins
	segments []segment
	ranks    []int32 // by node, or empty if no node has a column. The most frequent has rank 0
	matrix   []simd.TileBits
	postings postings.Index // of the incidences that are in no column
}

// bounds are the largest values in an index.
type bounds struct{ position, size, numColumns, longestList int32 }

// row is a hyperedge that is not empty.
type row struct {
	position, size int32
	segment        int32
	nextTwin       int32 // an index in Index.rows, or 0 if there is none
}

// segment is a run of rows of like size, in order of position. All but the last are whole tiles.
type segment struct {
	first, end        int
	smallest, largest int32
	numColumns        int32 // the nodes of a lower rank have a column. It never falls from one segment to the next
	start             int   // of its columns in the matrix, where they lie end to end
}

func (g *segment) tiles() int { return (g.end - g.first + lanes - 1) / lanes }

// paddedEnd is the end of the segment's last tile.
func (g *segment) paddedEnd() int { return g.first + g.tiles()*lanes }

// FindTwins links the identical rows of sets, other than the empty ones. They must be equal in size too.
func FindTwins(j *job.Job, sets *hypergraph.CSR, size func(i int) int) *twins.Links {
	if !twinsSwitch.On() {
		return &twins.Links{Earlier: job.Filled[int32](j, sets.Rows(), -1), Later: job.Filled[int32](j, sets.Rows(), -1)}
	}
	nodes := func(i int) (some, others []int32) { return sets.Row(i), nil }
	return twins.Find(j, sets.Rows(), len(sets.Members), nodes, func(i int) int32 { return int32(size(i)) })
}

// NewIndex indexes clean rows, whose twins FindTwins has linked. Only the first of some twins is in a list or a column.
func NewIndex(j *job.Job, sets *hypergraph.CSR, links *twins.Links) *Index {
	x := &Index{}
	positions := x.makeSegments(j, sets, links.Earlier)
	defer job.Free(j, positions)
	x.makeRows(j, sets, positions, links.Later)
	distinct := sets.Select(j, positions)
	defer distinct.Free(j)
	x.planColumns(j, &distinct)
	if len(x.matrix) > 0 {
		x.moveToColumns(j, &distinct)
	}
	x.postings = *postings.New(j, &distinct, nil)
	most := bounds{position: int32(sets.Rows() - 1), longestList: int32(x.postings.Longest)}
	if n := len(x.segments); n > 0 {
		most.size, most.numColumns = x.segments[n-1].largest, x.segments[n-1].numColumns
	}
	x.bounds = job.Filled(j, 1, most)
	return x
}

// makeSegments divides the distinct rows by rising size. It returns the position of each, in the order of the index.
func (x *Index) makeSegments(j *job.Job, sets *hypergraph.CSR, earlierTwin []int32) []int32 {
	positions, sizes := job.Make[int32](j, sets.Rows())[:0], job.Make[int32](j, sets.Rows())[:0]
	for i, twin := range earlierTwin {
		if twin < 0 && sets.Size(i) > 0 {
			positions, sizes = append(positions, int32(i)), append(sizes, int32(sets.Size(i)))
		}
	}
	bySize, segmentOf := hypergraph.Order(j, sizes, false), job.Make[int32](j, len(sizes))
	defer job.Free(j, positions, sizes, bySize, segmentOf)
	var segments []segment
	for first, end := 0, 0; first < len(bySize); first = end {
		j.Poll()
		smallest := sizes[bySize[first]]
		alike := sort.Search(len(bySize)-first, func(k int) bool {
			excess := sizes[bySize[first+k]] - smallest
			return excess > smallest/sizeSpread && (k >= fewRows || excess >= smallest)
		})
		end = min(first+(alike+lanes-1)/lanes*lanes, len(bySize))
		for _, k := range bySize[first:end] {
			segmentOf[k] = int32(len(segments))
		}
		segments = append(segments, segment{first: first, end: end, smallest: smallest, largest: sizes[bySize[end-1]]})
	}
	x.segments = append(job.Make[segment](j, len(segments))[:0], segments...)
	order := hypergraph.Order(j, segmentOf, false)
	for i, k := range order {
		order[i] = positions[k]
	}
	return order
}

func (x *Index) makeRows(j *job.Job, sets *hypergraph.CSR, positions, laterTwin []int32) {
	x.rows = job.Make[row](j, sets.Rows())[:len(positions)]
	for number, g := range x.segments {
		for i := g.first; i < g.end; i++ {
			j.Poll()
			last := &x.rows[i]
			*last = row{position: positions[i], size: int32(sets.Size(int(positions[i]))), segment: int32(number)}
			for twin := laterTwin[last.position]; twin >= 0; twin = laterTwin[twin] {
				last.nextTwin, x.rows = int32(len(x.rows)), append(x.rows, row{position: twin})
				last = &x.rows[last.nextTwin]
			}
		}
	}
}

// Nodes is the number of nodes.
func (x *Index) Nodes() int { return len(x.postings.Starts) - 1 }

// NonEmpty is the number of hyperedges that have a node.
func (x *Index) NonEmpty() int { return len(x.rows) }

// Buffers views all the memory of the index as bytes.
func (x *Index) Buffers() [][]byte {
	return [][]byte{
		recast[byte](x.bounds), recast[byte](x.rows), recast[byte](x.segments), recast[byte](x.ranks), recast[byte](x.matrix),
		recast[byte](x.postings.Starts), recast[byte](x.postings.Lists),
	}
}

// FromBuffers is the inverse of Buffers.
func FromBuffers(b [][]byte) *Index {
	return &Index{
		recast[bounds](b[0]), recast[row](b[1]), recast[segment](b[2]), recast[int32](b[3]), recast[simd.TileBits](b[4]),
		postings.Index{Starts: recast[int64](b[5]), Lists: recast[int32](b[6])},
	}
}

func recast[To, From any](values []From) []To {
	bytes := uintptr(len(values)) * unsafe.Sizeof(values[0])
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), bytes/unsafe.Sizeof(*new(To)))
}
