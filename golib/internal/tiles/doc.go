// Package tiles finds the pairs of rows that overlap enough, in order of size and 256 at a time.
//
// A tile is 256 rows of like size, one to each lane of a vector. It is loaded into a table that has, for each node,
// the lanes that hold it. Each smaller row then probes the tile: it adds up the vectors of its nodes in bit-sliced
// counters. So 256 pairs cost one vector for each node of the smaller row, at most. Three filters spare most of that:
//
//   - Length. Under a similarity, the rows that are large enough for a tile are one run of the order.
//   - Prefix and position. A row takes its rare nodes first, and stops as soon as every lane has lacked too many.
//     These and the length filter are those of AllPairs (Bayardo, Ma and Srikant, WWW 2007) and PPJoin (Xiao, Wang,
//     Lin and Yu, WWW 2008).
//   - Unions. A row first probes a table whose lanes are whole tiles, and skips the tiles that lack too many of its nodes.
//
// It is exact because a row is probed for the least overlap that any lane could pass with, and each lane that
// reaches that is then tested with its own size. Pairs come out in no order; waves.go sorts them into rows.
package tiles
