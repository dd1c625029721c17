// Package leiden finds communities of high weighted modularity, by the Leiden algorithm of Traag, Waltman and van Eck,
// "From Louvain to Leiden: guaranteeing well-connected communities" (2019).
//
// Local moving (move.go) takes vertices to better communities. Refinement (refine.go) splits each community into connected
// clusters. Aggregation (aggregate.go) makes each cluster one vertex of a smaller graph, on which all three are repeated.
//
// It departs from the paper in three ways, each for speed. Refinement takes the best merge instead of a random one, and does not
// ask that clusters be well connected to their community. Local moving stops when it gains little. And on the way back from each
// aggregate, the vertices at the borders of communities may move again, which is known as multilevel refinement. That can
// cut a community in two, so at the end each is split into its connected pieces, which never lowers modularity.
//
// The result depends on the seed, and not on the number of threads.
package leiden
