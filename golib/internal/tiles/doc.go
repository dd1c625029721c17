// Package tiles finds the pairs of rows that overlap enough, in order of size and 256 at a time.
//
// A row's place is its number in the order of size. A tile is 256 rows with neighbouring places, one to each lane of
// a vector. It is loaded into a table that has, for each node, the lanes that hold it. Each smaller row then probes
// the tile: it adds up the vectors of its nodes in bit-sliced counters. So 256 pairs cost at most one vector for each
// node of the smaller row. Three filters spare most of that:
//
//   - Length. Under a similarity, the rows that are large enough for a tile are one run of places.
//   - Prefix and position. A probe takes its rare nodes first, and stops once every lane has lacked too many.
//     These and the length filter come from AllPairs (Bayardo, Ma and Srikant, "Scaling up all pairs similarity
//     search", 2007) and PPJoin (Xiao, Wang, Lin, Yu and Wang, "Efficient similarity joins for near duplicate
//     detection", 2011).
//   - Unions. A row first probes a table whose lanes are whole tiles, and skips those that lack too many of its nodes.
//
// It is exact because a probe asks for the least overlap that any lane could pass with, and each lane that
// reaches that is then tested with its own size. Pairs come out in no order; waves.go sorts them into rows.
package tiles
