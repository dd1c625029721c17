// Package overlap is the tuned engine: a rows.Source that finds every pair of hyperedges that share s nodes.
// In the field of databases this is a set similarity self-join, with an overlap threshold.
//
// Prepare takes three steps (engine.go):
//
//  1. It prunes the hyperedges and nodes that cannot matter (prune.go). The hyperedges that remain are the rows.
//  2. It asks each kernel for an estimate of its work, and takes the cheapest (kernel.go, estimate.go).
//  3. That kernel builds its index, from which workers compute the rows.
//
// The kernels are count.go, subsets.go, columns.go, tiles.go, join.go and hubs.go, and all find the same edges. A file such
// as join_filter.go continues the one that it is named after. Count is also a building block: Subsets, Tiles and Hubs use it,
// or its parts scancount.go and package postings.
// docs/glossary.md defines the terms.
package overlap
