// Package classic holds the algorithms of Liu et al., "Parallel Algorithms and Heuristics for Efficient
// Computation of High-Order Line Graphs of Hypergraphs" (arXiv 2010.11448), and the counting method of
// their follow-up (arXiv 2201.11326). Each is a rows.Source, and counts its work.
//
// They are here to be studied. Package overlap gives the same rows faster.
package classic
