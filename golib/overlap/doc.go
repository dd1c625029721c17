// Package overlap is the tuned engine: a rows.Source that finds every pair of hyperedges sharing s nodes.
//
// Prepare prunes the hypergraph, and a cost model (choose.go) picks one of the kernels that kernel.go lists.
// All give the same rows. Tiles works in order of size, in package internal/tiles. The others go row by row, and are built
// from three shared parts: counters fed by full lists (counter.go), a sieve of bit signatures on short lists (sieve.go),
// and intersections (verifier.go).
package overlap
