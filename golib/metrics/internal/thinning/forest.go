package thinning

import (
	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

// forest lists the edges of a maximum spanning forest by Borůvka's algorithm, which needs no sorted copy of the edges. In each
// round, every tree takes the strongest edge that leaves it.
func (g Graph) forest(j *job.Job) []int {
	edges := job.Make[int](j, g.Vertices)[:0]
	trees, best := newUnionFind(j, g.Vertices), job.Make[candidate](j, g.Vertices)
	defer job.Free(j, trees)
	defer job.Free(j, best)
	for grew := true; grew; {
		clear(best)
		trees.flatten()
		j.Strides(0, len(g.Src), func(from, to int) {
			for k := from; k < to; k++ {
				if a, b := trees[g.Src[k]], trees[g.Dst[k]]; a != b {
					offered := candidate{g.Strength(k), k}
					if offered.beats(best[a]) {
						best[a] = offered
					}
					if offered.beats(best[b]) {
						best[b] = offered
					}
				}
			}
		})
		grew = false
		for _, taken := range best {
			if taken.strength > 0 && trees.join(g.Src[taken.edge], g.Dst[taken.edge]) {
				edges, grew = append(edges, taken.edge), true
			}
		}
	}
	return edges
}

// Components names the component of each vertex by its least vertex, given the ranks of the edges.
func (g Graph) Components(j *job.Job, ranks []int32) []int32 {
	trees := newUnionFind(j, g.Vertices)
	j.Strides(0, len(ranks), func(from, to int) {
		for k := from; k < to; k++ {
			if ranks[k] == 0 {
				trees.join(g.Src[k], g.Dst[k])
			}
		}
	})
	trees.flatten()
	return trees
}

// unionFind holds the parent of each vertex. A root is its own parent, and the least vertex of its tree.
type unionFind []int32

func newUnionFind(j *job.Job, n int) unionFind { return hypergraph.Identity(j, n) }

func (parents unionFind) root(v int32) int32 {
	for parents[v] != v {
		parents[v] = parents[parents[v]]
		v = parents[v]
	}
	return v
}

// join reports whether a and b were in different trees.
func (parents unionFind) join(a, b int32) bool {
	a, b = parents.root(a), parents.root(b)
	parents[max(a, b)] = min(a, b)
	return a != b
}

// flatten makes every parent a root.
func (parents unionFind) flatten() {
	for v, parent := range parents {
		parents[v] = parents[parent]
	}
}
