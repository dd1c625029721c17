package main

import (
	"math/big"

	"slinego/golib/job"
	"slinego/golib/linegraph"
	"slinego/golib/similarity"
)

var similarities = map[string]similarity.Measure{
	"jaccard": similarity.Jaccard, "overlap": similarity.Overlap, "cosine": similarity.Cosine, "dice": similarity.Dice,
}

// criterion says which pairs are edges.
type criterion struct {
	threshold
	Similarity string
	AtLeast    *big.Rat `json:"at_least"`
}

func (a criterion) similar() *similarity.Threshold {
	if a.AtLeast == nil {
		return nil
	}
	return similarities[a.Similarity].AtLeast(a.AtLeast)
}

// extraBytes is the memory for the similarity of one edge, if the result has similarities.
func (a criterion) extraBytes() int64 {
	if a.AtLeast == nil {
		return 0
	}
	return 8
}

// vertexSizes is nil unless a similarity was asked for.
func (c *call) vertexSizes(a criterion, graph *linegraph.Graph) []int32 {
	if a.AtLeast == nil {
		return nil
	}
	c.job.Stage("similarity")
	h, sizes := c.hypergraph(a.shape), job.Make[int32](c.job, len(graph.IDs))
	for vertex, position := range graph.IDs {
		sizes[vertex] = int32(h.Size(int(position)))
	}
	return sizes
}

// measureEdges takes src, dst and weight, then the sizes that src and dst index, and gives the similarity of each edge.
func measureEdges(c *call, a struct{ Similarity string }) {
	src, dst, weight, srcSizes, dstSizes := c.int32s(0), c.int32s(1), c.int32s(2), c.ints(3), c.ints(4)
	measure, values := similarities[a.Similarity], job.Make[float64](c.job, len(src))
	c.job.Range(len(src), 4*int64(len(src)), func(from, to int) {
		for k := from; k < to; k++ {
			values[k] = measure.Of(weight[k], int32(srcSizes.At(int(src[k]))), int32(dstSizes.At(int(dst[k]))))
		}
	})
	give(c, values)
}
