package topk

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/similarity"
)

// The second match nearly ties with the first, and the sizes go up to and beyond what a key can hold.
func TestKeysAndFractionsOrderAsTheMeasureDoes(t *testing.T) {
	testkit.SkipIfShort(t)
	rapid.Check(t, func(t *rapid.T) {
		upToBits := func(name string) int32 { return math.MaxInt32 >> rapid.IntRange(0, 30).Draw(t, name) }
		a, largest, last := upToBits("query"), upToBits("largest"), upToBits("positions")
		measure := similarity.Measure(rapid.IntRange(0, 3).Draw(t, "measure"))
		f := formulaFor(measure.AtLeast(new(big.Rat)), a)
		p, fits := packingFor(f, min(a, largest), largest, last)
		for range 30 {
			b := largest - rapid.Int32Range(0, largest-1).Draw(t, "smaller")
			c := min(a, b) - rapid.Int32Range(0, min(a, b)-1).Draw(t, "fewer")
			otherB := max(1, b-rapid.Int32Range(0, 4).Draw(t, "other size"))
			otherC := max(1, min(otherB, c-rapid.Int32Range(0, 2).Draw(t, "other overlap")))
			position := rapid.SampledFrom([]int32{0, last}).Draw(t, "position")
			x := fraction{f.numerator(c), f.denominator(b), Match{position, c}}
			y := fraction{f.numerator(otherC), f.denominator(otherB), Match{last - position, otherC}}
			order := testkit.Exact(measure, c, a, b).Cmp(testkit.Exact(measure, otherC, a, otherB))
			want := order > 0 || order == 0 && position == 0
			byKeys := p.key(x.numerator, x.denominator, x.Position) > p.key(y.numerator, y.denominator, y.Position)
			if x.beats(y) != want || y.beats(x) == want || fits && byKeys != want {
				t.Fatalf("%v beats %v: want %v", x, y, want)
			}
		}
	})
}
