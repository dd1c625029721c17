// Package metrics measures s-line graphs: distances, centralities, and searches from one hyperedge.
//
// Results do not depend on the number of threads or on their timing, because threads add their shares
// as integers.
package metrics
