package scores

// The hypergeometric distribution. One probability comes from the saddle-point expansion of Loader, "Fast and accurate
// computation of binomial probabilities" (2000). A difference of log-factorials would lose a digit for each digit of N.

import "math"

// upperTail is P(X >= c), for the overlap X of random sets of a and b among n nodes. c must be possible.
//
// It adds terms away from the mean, where they fall. So a small tail is never the difference of two numbers near 1.
func upperTail(c, a, b, n float64) float64 {
	least := max(0, a+b-n)
	if c <= least {
		return 1
	}
	const negligible = 0x1p-56
	sum, term := 1.0, 1.0
	if c*n > a*b {
		for x := c; term > negligible*sum; x++ {
			term *= (a - x) * (b - x) / ((x + 1) * (n - a - b + x + 1))
			sum += term
		}
		return math.Exp(logProbability(c, a, b, n) + math.Log(sum))
	}
	for x := c - 1; term > negligible*sum; x-- {
		term *= x * (n - a - b + x) / ((a - x + 1) * (b - x + 1))
		sum += term
	}
	return 1 - math.Exp(logProbability(c-1, a, b, n))*sum
}

// logProbability is log P(X = c). The four cells of the two-by-two table are compared with their expected counts.
func logProbability(c, a, b, n float64) float64 {
	sum := remainder(a) + remainder(n-a) + remainder(b) + remainder(n-b) - remainder(n)
	for _, cell := range [...][2]float64{{c, a * b}, {a - c, a * (n - b)}, {b - c, (n - a) * b}, {n - a - b + c, (n - a) * (n - b)}} {
		sum -= remainder(cell[0]) + deviance(cell[0], cell[1]/n)
	}
	return sum
}

// remainder is log(n!) - (n log n - n).
func remainder(n float64) float64 {
	if n < float64(len(smallRemainders)) {
		return smallRemainders[int(n)]
	}
	x := 1 / (n * n) // Stirling's series
	return math.Log(2*math.Pi*n)/2 + (1.0/12-(1.0/360-(1.0/1260-(1.0/1680-x/1188)*x)*x)*x)/n
}

var smallRemainders = func() (table [16]float64) {
	ratio := 1.0 // n! / n^n
	for k := 1; k < len(table); k++ {
		n := float64(k)
		ratio *= math.Pow((n-1)/n, n-1)
		table[k] = math.Log(ratio) + n
	}
	return table
}()

// deviance is x log(x / mean) + mean - x. Near the mean those terms cancel, so there it is a series.
func deviance(x, mean float64) float64 {
	if x == 0 {
		return mean
	}
	v := (x - mean) / (x + mean)
	if math.Abs(v) >= 0.1 {
		return x*math.Log(x/mean) + mean - x
	}
	sum, power := (x-mean)*v, 2*x*v
	for k, last := 3.0, math.NaN(); sum != last; k += 2 {
		power *= v * v
		last, sum = sum, sum+power/k
	}
	return sum
}
