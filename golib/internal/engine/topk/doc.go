// Package topk finds the k rows that are most like a query, exactly.
//
// The overlaps of a query are counted through an inverted index, by ScanCount (Li, Lu and Lu, "Efficient merging and
// filtering algorithms for approximate string searches", 2008). The posting list of a frequent node would be slow to
// count, so such a node has a column of bits instead, which is added to 256 counters at a time.
//
// The k-th best match so far is a threshold that only rises. For rows of a given size it implies a minimum overlap,
// and that prunes in two ways:
//
//   - The length filter. Rows are stored in segments of like size, and a segment is skipped if its minimum overlap
//     is more than the query could share with any of its rows.
//   - MaxScore (Turtle and Flood, "Query evaluation: strategies and optimizations", 1995). Where the query's columns
//     alone cannot give the minimum overlap, only the rows in its posting lists can be matches. If those are few,
//     the columns are read for just those rows.
//
// Both rest on one fact: no measure rises with the size of the match. Within a segment the rows are in order of
// position, which breaks ties. So at a given overlap, no later row of a segment can beat one that has
// the segment's smallest size and this row's position.
//
// index.go and columns.go build the index. score.go orders matches, and best.go keeps those of one query. search.go answers
// a query: it counts the posting lists (counters.go), and then scans segments (scan.go) or visits the listed rows (listed.go).
package topk
