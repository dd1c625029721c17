// Package metrics measures s-line graphs. The s-distances and s-centralities are those of Aksoy, Joslyn, Ortiz Marrero,
// Praggastis and Purvine, "Hypernetwork science via high-order hypergraph walks" (2020): the usual measures of a graph,
// taken on the s-line graph.
//
// The measures that need every vertex work on a Graph (graph.go), which may hold cliques in place of edges. They are in
// distances.go, diameter.go, betweenness.go and triangles.go. The first three share the search in multibfs.go.
// Communities (communities.go), PageRank (pagerank.go) and layouts (maps.go) take a Weighted edge list.
// A query from one hyperedge builds no graph: see search.go and path.go. docs/glossary.md defines the terms.
//
// Results do not depend on the number of threads or on their timing, because threads add up fixed-point numbers, or fixed parts.
package metrics
