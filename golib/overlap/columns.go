package overlap

// The Columns kernel keeps each node as a column of bits, one for each row. Row i adds the columns of its
// nodes into bit-sliced counters, 512 rows at a time, and compares them with s while they are still sliced.
//
// Exact because bit j of a column is set just when row j holds that node, so counter j is the overlap,
// and there are enough planes for the size of row i. It suits few rows, or few nodes in many.

import (
	"math/bits"
	"unsafe"

	"slinego/golib/hypergraph"
	"slinego/golib/internal/simd"
	"slinego/golib/job"
)

const (
	largestSlicedRow = 1<<simd.MaxPlanes - 1
	blockBytes       = simd.BlockRows / 8
	columnsAtOnce    = 8
)

type columns struct {
	nodes  int
	blocks int
	bits   []simd.Block // for each block of rows, every node and then an empty column to pad with
}

func blocksFor(rows int) int { return (rows + simd.BlockRows - 1) / simd.BlockRows }

// columnSteps is about how many blocks of columns all the rows add up.
func columnSteps(sets *hypergraph.CSR) int64 {
	return int64(len(sets.Members)+columnsAtOnce/2*sets.Rows()) * int64(blocksFor(sets.Rows())+1) / 2
}

func newColumns(j *job.Job, sets *hypergraph.CSR) *columns {
	c := &columns{nodes: sets.Columns, blocks: blocksFor(sets.Rows())}
	c.bits = job.Make[simd.Block](j, c.blocks*(sets.Columns+1))
	j.Range(c.blocks, int64(len(sets.Members)+len(c.bits)), func(from, to int) {
		for b := from; b < to; b++ {
			block := c.block(b)
			clear(block)
			for i := b * simd.BlockRows; i < min((b+1)*simd.BlockRows, sets.Rows()); i++ {
				j.Poll()
				word, bit := uint(i)%simd.BlockRows/64, uint64(1)<<(i&63)
				for _, v := range sets.Row(i) {
					block[v][word] |= bit
				}
			}
		}
	})
	return c
}

func (c *columns) block(b int) []simd.Block { return c.bits[b*(c.nodes+1):][:c.nodes+1] }

func (w *worker) columnsRow(i int) (neighbors, overlaps []int32) {
	c, first := w.sliced, i/simd.BlockRows
	chosen := append(w.steps[:0], w.sets.Row(i)...)
	w.sum.Depth = max(4, bits.Len(uint(len(chosen))))
	for len(chosen)%columnsAtOnce != 0 {
		chosen = append(chosen, int32(c.nodes))
	}
	w.sum.Chosen = chosen
	words := w.sorter.words[:c.blocks*simd.BlockWords]
	reached := unsafe.Slice((*simd.Block)(words), c.blocks)
	simd.AddColumns(&w.sum, c.bits[first*w.sum.Stride:], w.planes, reached[first:])
	w.work.Steps += int64(len(chosen) * (c.blocks - first))
	// Row i reached s itself, so the first planes are those of its block.
	clear(words[first*simd.BlockWords : i/64])
	words[i/64] &= ^uint64(1) << (i & 63)
	which := w.sorter.usedAfter(i)
	found, overlaps := w.room(0, 64*len(which)), w.roomForOverlaps(64*len(which)+simd.Slack)
	simd.Unslice(w.planes, w.sum.Depth, words, int32(i/64), which, overlaps)
	n := simd.Drain(words, which, found)
	return found[:n], overlaps[:n]
}
