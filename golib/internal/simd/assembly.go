package simd

import "unsafe"

//go:noescape
func gatherAVX2(lists *int32, starts *int64, nodes []int32, after int32, out *int32, limit int) (used, filled int)

//go:noescape
func gatherAVX512(lists *int32, starts *int64, nodes []int32, after int32, out *int32, limit int) (used, filled int)

//go:noescape
func atLeast8AVX2(counts *uint8, need uint8, words []uint64)

//go:noescape
func atLeast8AVX512(counts *uint8, need uint8, words []uint64)

//go:noescape
func atLeast32AVX2(counts *uint32, need uint32, words []uint64)

//go:noescape
func atLeast32AVX512(counts *uint32, need uint32, words []uint64)

//go:noescape
func nonZeroAVX512(words []uint64, first int32, out *int32) int

//go:noescape
func drainAVX2(words *uint64, which []int32, out *int32) int

//go:noescape
func drainAVX512(words *uint64, which []int32, out *int32) int

//go:noescape
func sieveAVX2(rows *int32, low, high *uint64, need *uint8, probe *Probe, out *int32) (filled, steps int)

//go:noescape
func sieveAVX512(rows *int32, low, high *uint64, need *uint8, probe *Probe, out *int32) (filled, steps int)

//go:noescape
func sortShortAVX512(values []int32)

//go:noescape
func packAVX2(high, low []int32, shift int, out []int32)

//go:noescape
func packAVX512(high, low []int32, shift int, out []int32)

//go:noescape
func unpackAVX2(packed []int32, shift int, constant int32, constants, high, low []int32)

//go:noescape
func unpackAVX512(packed []int32, shift int, constant int32, constants, high, low []int32)

//go:noescape
func sumRowsAVX2(table *Lanes, rows []int32, sum *Lanes, ahead int)

//go:noescape
func sumRowsAVX512(table *Lanes, rows []int32, sum *Lanes, ahead int)

//go:noescape
func scaleAVX512(out, in *Lanes, chosen uint16, factor float64)

//go:noescape
func dependAVX512(share, paths, below, sources *Lanes, chosen uint16, mass, weight float64) float64

//go:noescape
func tally8AVX2(counts *uint8, rows []int32)

//go:noescape
func tally32AVX2(counts *uint32, rows []int32)

//go:noescape
func descentsAVX2(values []int32) (descents int, largest uint32)

//go:noescape
func prefetchListsAVX2(p *Postings, starts *int64, nodes []int32)

//go:noescape
func addColumnsAVX2(sum *Sum, columns *Block, counts *Planes, reached []Block)

//go:noescape
func addColumnsAVX512(sum *Sum, columns *Block, counts *Planes, reached []Block)

//go:noescape
func unsliceAVX2(counts *Planes, depth int, words *uint64, first int32, which []int32, out *int32)

//go:noescape
func unsliceBytesAVX2(counts *Planes, depth int, first int32, which []int32, out *uint8)

//go:noescape
func unsliceAVX512(counts *Planes, depth int, words *uint64, first int32, which []int32, out *int32)

//go:noescape
func joinAVX2(l *Lists, first, last int, out *uint64, limit int) (next, filled int)

//go:noescape
func joinAVX512(l *Lists, first, last int, out *uint64, limit int) (next, filled int)

//go:noescape
func shortRowsAVX512(lists *int32, starts, offsets *int64, nodes []int32, first, s int32, out []ShortRow) (steps int)

//go:noescape
func dealAVX2(offsets []int64, ranks *int32, first int32, skipped, shift int, next *int64, entries *Entry)

//go:noescape
func intersectAVX512(offsets *int64, members *int32, mine, rows, overlaps []int32) (read int)

//go:noescape
func prefetchRowsAVX2(offsets *int64, members *int32, rows []int32)

//go:noescape
func censusAVX2(counts *uint8, values []int32, spills *int32) (spilled int)

//go:noescape
func markAVX2(marks *uint8, words []int32, shift int)

//go:noescape
func keepAVX2(set *RankedWord, values []int32, out *int32, keptUpTo *uint16) (kept int)

//go:noescape
func keepAVX512(set *RankedWord, values []int32, out *int32, keptUpTo *uint16) (kept int)

//go:noescape
func renumberAVX512(words []int32, shift int, numbers *int32)

//go:noescape
func drainCountsAVX512(words *uint64, which []int32, counts *uint8, out, values *int32) int

//go:noescape
func keysAVX2(offsets *int64, letters []byte, keys []Key) (done int)

//go:noescape
func viewKeysAVX2(views, letters []byte, bases []int64, keys []Key) (done int)

//go:noescape
func guessAVX2(keys []Key, salt *Key, slots []uint32, hashes *uint32, codes *int32)

//go:noescape
func confirmAVX2(keys []Key, known *Key, codes, missed *int32) (count int)

//go:noescape
func byteKindsAVX2(text []byte) (kinds int)

//go:noescape
func pullAVX2(w *Wave, offsets *int64, links *int32, waiting []int32, left *int32) (count int, work int64)

//go:noescape
func commitAVX2(w *Wave)

//go:noescape
func pushAVX2(w *Wave, starts, ends *int64, links *int32, rows []int32, fresh *Bits)

//go:noescape
func subtractRowsAVX2(table *Lanes, rows []int32, times *int32, sum *Lanes, ahead int)

//go:noescape
func pullAVX512(w *Wave, offsets *int64, links *int32, waiting []int32, left *int32) (count int, work int64)

//go:noescape
func commitAVX512(w *Wave)

//go:noescape
func pushAVX512(w *Wave, starts, ends *int64, links *int32, rows []int32, fresh *Bits)

//go:noescape
func subtractRowsAVX512(table *Lanes, rows []int32, times *int32, sum *Lanes, ahead int)

//go:noescape
func weighAVX2(fresh []Bits, terms []Term, totals *uint64)

//go:noescape
func scaleAVX2(out, in *Lanes, chosen uint16, factor float64)

//go:noescape
func dependAVX2(share, paths, below, sources *Lanes, chosen uint16, mass, weight float64) float64

//go:noescape
func sortShortAVX2(values []int32)

//go:noescape
func nonZeroAVX2(words []uint64, first int32, out *int32) int

//go:noescape
func shortRowsAVX2(lists *int32, starts, offsets *int64, nodes []int32, first, s int32, out []ShortRow) (steps int)

//go:noescape
func gatherNEON(lists *int32, starts *int64, nodes []int32, after int32, out *int32, limit int) (used, filled int)

//go:noescape
func atLeast8NEON(counts *uint8, need uint8, words []uint64)

//go:noescape
func sieveNEON(rows *int32, low, high *uint64, need *uint8, probe *Probe, out *int32) (filled, steps int)

//go:noescape
func addColumnsNEON(sum *Sum, columns *Block, counts *Planes, reached []Block)

//go:noescape
func packNEON(high, low []int32, shift int, out []int32)

//go:noescape
func unpackNEON(packed []int32, shift int, constant int32, constants, high, low []int32)

//go:noescape
func sumRowsNEON(table *Lanes, rows []int32, sum *Lanes)

//go:noescape
func subtractRowsNEON(table *Lanes, rows []int32, times *int32, sum *Lanes)

//go:noescape
func pullNEON(w *Wave, offsets *int64, links *int32, waiting []int32, left *int32) (count int, work int64)

//go:noescape
func pushNEON(w *Wave, starts, ends *int64, links *int32, rows []int32, fresh *Bits)

//go:noescape
func drainCountsAVX2(words *uint64, which []int32, counts *uint8, out, values *int32) int

//go:noescape
func seamsAVX2(offsets unsafe.Pointer, rows int, wide bool, members []int32) (done, seams int)

//go:noescape
func pickAVX2(offsets unsafe.Pointer, rows int, wide bool, p *Picked, first, above int32) (done int)

//go:noescape
func copyRowsAVX2(offsets unsafe.Pointer, count int, wide bool, members, rows, out []int32, ends *int64, base int) (done int)

//go:noescape
func renumberAVX2(words []int32, shift int, numbers *int32)

//go:noescape
func tallyReachingAVX2(counts *uint8, rows []int32, need uint8, found *int32) (filled int)

//go:noescape
func tallyMarkingAVX2(counts *uint8, rows []int32, words *uint64)

//go:noescape
func lookUpAVX2(counts *uint8, rows []int32, values *int32)

//go:noescape
func resetAVX2(counts *uint8, rows []int32)

//go:noescape
func packRowAVX2(high, low, out *int32, n, shift int)

//go:noescape
func unpackShortAVX2(u *Unpacking, places []Place, first int32) (done int)

//go:noescape
func accumulateAVX2(values []int32, start int32)

//go:noescape
func keepPossibleAVX2(sketches *Sketch, pairs []uint64, s int) (kept int)

//go:noescape
func packShortAVX2(rows []ShortRow, shift int, block *int32, id, start uint32, places *Place) (end int)

//go:noescape
func claimAVX2(nodes []int32, starts *int64, lists *int32, places *int64)

//go:noescape
func scatterAVX2(rows []int32, lists *int32, places *int64)

//go:noescape
func tallySlotsAVX2(counts *uint16, rows []int32, mask int)

//go:noescape
func keepSlotsAVX2(counts *uint16, rows []int32, mask int, need uint16) (kept int)

//go:noescape
func withinAVX2(nodes []int32, rows *int32, from, to int32, out *int32) (kept int)

//go:noescape
func probeTileAVX2(t *Tile, rows []int32, closed *TileBits, stride int, hits []Hit) (done, filled, steps int)

//go:noescape
func countSmallerAVX2(v []int32, counts *int32)
