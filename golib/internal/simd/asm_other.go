//go:build !amd64

package simd

func detect() Level { return Go }

// Active never selects the functions below. They let the dispatch compile.
const absent = "simd: no assembly for this processor"

func gatherAVX2(lists *int32, starts *int64, nodes []int32, after int32, out *int32, limit int) (used, filled int) {
	panic(absent)
}
func gatherAVX512(lists *int32, starts *int64, nodes []int32, after int32, out *int32, limit int) (used, filled int) {
	panic(absent)
}

func atLeast8AVX2(counts *uint8, need uint8, words []uint64)   { panic(absent) }
func atLeast8AVX512(counts *uint8, need uint8, words []uint64) { panic(absent) }

func atLeast32AVX2(counts *uint32, need uint32, words []uint64)   { panic(absent) }
func atLeast32AVX512(counts *uint32, need uint32, words []uint64) { panic(absent) }

func nonZeroAVX512(words []uint64, first int32, out *int32) int { panic(absent) }

func drainAVX2(words *uint64, which []int32, out *int32) int   { panic(absent) }
func drainAVX512(words *uint64, which []int32, out *int32) int { panic(absent) }

func sieveAVX2(rows *int32, low, high *uint64, need *uint8, probe *Probe, out *int32) (filled, steps int) {
	panic(absent)
}
func sieveAVX512(rows *int32, low, high *uint64, need *uint8, probe *Probe, out *int32) (filled, steps int) {
	panic(absent)
}

func sortShortAVX512(values []int32) { panic(absent) }

func packAVX2(high, low []int32, shift int, out []int32)   { panic(absent) }
func packAVX512(high, low []int32, shift int, out []int32) { panic(absent) }

func unpackAVX2(packed []int32, shift int, constant int32, constants, high, low []int32) {
	panic(absent)
}
func unpackAVX512(packed []int32, shift int, constant int32, constants, high, low []int32) {
	panic(absent)
}

func sumRowsAVX2(table *Lanes, rows []int32, sum *Lanes)   { panic(absent) }
func sumRowsAVX512(table *Lanes, rows []int32, sum *Lanes) { panic(absent) }

func scaleAVX512(out, in *Lanes, chosen uint16, factor float64) { panic(absent) }

func dependAVX512(share, paths, below, sources *Lanes, chosen uint16, mass, weight float64) float64 {
	panic(absent)
}

func tally8AVX2(counts *uint8, steps []int32) { panic(absent) }

func tally32AVX2(counts *uint32, steps []int32) { panic(absent) }

func descentsAVX2(values []int32) (descents int, largest uint32) { panic(absent) }

func prefetchListsAVX2(p *Postings, starts *int64, nodes []int32) { panic(absent) }

func addColumnsAVX2(sum *Sum, columns *Block, counts *Planes, reached []Block)   { panic(absent) }
func addColumnsAVX512(sum *Sum, columns *Block, counts *Planes, reached []Block) { panic(absent) }

func unsliceAVX2(counts *Planes, depth int, words *uint64, first int32, which []int32, out *int32) {
	panic(absent)
}
func unsliceAVX512(counts *Planes, depth int, words *uint64, first int32, which []int32, out *int32) {
	panic(absent)
}

func joinAVX2(l *Lists, first, last int, out *uint64, limit int) (next, filled int)   { panic(absent) }
func joinAVX512(l *Lists, first, last int, out *uint64, limit int) (next, filled int) { panic(absent) }

func shortRowsAVX512(lists *int32, starts, offsets *int64, nodes []int32, first, s int32, out []ShortRow) (steps int) {
	panic(absent)
}

func dealAVX2(offsets []int64, ranks *int32, first int32, skipped, shift int, next *int64, entries *Entry) {
	panic(absent)
}

func intersectAVX512(offsets *int64, members *int32, mine, rows, overlaps []int32) (read int) {
	panic(absent)
}

func prefetchRowsAVX2(offsets *int64, members *int32, rows []int32) { panic(absent) }

func censusAVX2(counts *uint8, values []int32, spills *int32) (spilled int) { panic(absent) }

func markAVX2(marks *uint8, words []int32, shift int) { panic(absent) }

func keepAVX512(set *RankedWord, values []int32, out *int32, keptUpTo *uint16) (kept int) {
	panic(absent)
}

func renumberAVX512(words []int32, shift int, numbers *int32) { panic(absent) }

func drainCountsAVX512(words *uint64, which []int32, counts *uint8, out, values *int32) int {
	panic(absent)
}
