// Package layout places the vertices of a weighted graph in the plane, so that strongly linked ones lie near each other.
//
// It is t-SNE (van der Maaten and Hinton, "Visualizing data using t-SNE", 2008), with affinities that come from the edges
// (affinity.go). Each component gets a first placement (start.go), is moved by the forces of t-SNE (embed.go, with tree.go),
// and is then packed around the largest (pack.go).
//
// The result depends on the seed, and not on the number of threads.
package layout
