// Package hypergraph holds incidence structures in compressed sparse row form,
// and checks, cleans, transposes and reorders them.
package hypergraph
