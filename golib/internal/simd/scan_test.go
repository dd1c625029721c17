package simd

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestScanColumnsEqualsCountingBitByBit(t *testing.T) {
	agree(t, func(random *rand.Rand, n int) []RowCount {
		const tiles, columns = 3, 20
		scan := ColumnScan{Stride: tiles, First: 512, Least: uint8(1 + random.IntN(200)), Keep: random.IntN(2) == 0}
		scan.Matrix = draw(tiles*columns, func() TileBits { return TileBits{sparseWord(random), random.Uint64(), ^uint64(0), 0} })
		scan.Columns = draw(n%70, func() int32 { return random.Int32N(columns) })
		counts := draw(tiles*TileLanes, func() uint8 { return uint8(random.IntN(1 + n)) })
		before, hits := slices.Clone(counts), make([]RowCount, TileLanes+random.IntN(600))
		done, filled := ScanColumns(&scan, counts, hits)
		var want []RowCount
		for i := range done * TileLanes {
			word, at := LaneBit(uint8(i))
			for _, column := range scan.Columns {
				before[i] += uint8(scan.Matrix[int(column)*tiles+i/TileLanes][word] >> at & 1)
			}
			if before[i] >= scan.Least {
				want = append(want, RowCount{scan.First + int32(i), int32(before[i])})
			}
			if !scan.Keep {
				before[i] = 0
			}
		}
		if !slices.Equal(hits[:filled], want) || !slices.Equal(counts, before) || done < tiles && filled+TileLanes <= len(hits) {
			t.Fatalf("%v did %d tiles:\n got %v\nwant %v", Active, done, hits[:filled], want)
		}
		return append(want, RowCount{Row: int32(done)})
	})
}
