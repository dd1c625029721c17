// Package linegraph turns the rows of any algorithm into results: the squeezed edge list of an
// s-line graph, its number of edges, its components, a profile over every s, or a stream of batches.
package linegraph
