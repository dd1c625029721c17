// Package overlap is the tuned engine: a rows.Source that finds every pair of hyperedges sharing s nodes.
//
// Prepare prunes the hypergraph, then divides its nodes in two. Counted nodes keep full lists, which a
// row walks to add into counters (count.go). Masked nodes keep short lists of bit signatures, which are
// sifted with vector popcounts (sieve.go). A Kernel is a choice of which nodes to mask:
//
//	Count      none
//	Hubs       the 128 most frequent (hubs.go)
//	Signature  all (signature.go)
//	Join       all, and sifted in advance (join.go)
//
// A fifth, Columns, has no lists, and adds up bit columns instead (columns.go).
// A cost model picks the kernel (choose.go). All give the same rows.
package overlap
