package metrics

// On a long layered graph the numbers of paths pass the range of float64, and two vertices at one depth
// can differ by more than that range too. Those sources are done again here, one at a time, with an
// exponent for each vertex.

import (
	"math"

	"slinego/golib/job"
)

// wideFloat is mantissa * 2^(exponent*exponentBits).
type wideFloat struct {
	mantissa float64
	exponent int
}

const exponentBits = 256

// over is the value in units of 2^(exponent*exponentBits).
func (w wideFloat) over(exponent int) float64 {
	if w.exponent == exponent {
		return w.mantissa
	}
	return math.Ldexp(w.mantissa, (w.exponent-exponent)*exponentBits)
}

func (w *wideFloat) add(other wideFloat) {
	exponent := max(w.exponent, other.exponent)
	*w = wideFloat{w.over(exponent) + other.over(exponent), exponent}
	if w.mantissa >= 1<<exponentBits {
		*w = wideFloat{w.mantissa / (1 << exponentBits), exponent + 1}
	}
}

type wideBrandes struct {
	depths     []int32 // from 1; zero between sources
	paths      []wideFloat
	dependency []float64
	order      []int32
}

func (b *brandes) redoWide(sources span) {
	if j, n := b.job, len(b.gains); b.wide == nil {
		b.wide = &wideBrandes{job.Zeros[int32](j, n), job.Make[wideFloat](j, n), job.Make[float64](j, n), job.Make[int32](j, n)}
	}
	for source := sources.from; source < sources.to; source++ {
		b.wide.run(b.job, b.graph, b.masses, source, b.gains)
	}
}

func (w *wideBrandes) run(j *job.Job, g *Graph, masses []int32, source int32, gains []float64) {
	order := append(w.order[:0], source)
	w.depths[source], w.paths[source] = 1, wideFloat{1, 0}
	for next := 0; next < len(order); next++ {
		j.Poll()
		v := order[next]
		leaving := w.paths[v]
		if v != source {
			leaving.mantissa *= float64(g.weights[v])
		}
		for _, u := range g.adjacency.Row(int(v)) {
			if w.depths[u] == 0 {
				w.depths[u], w.paths[u], order = w.depths[v]+1, wideFloat{}, append(order, u)
			}
			if w.depths[u] == w.depths[v]+1 {
				w.paths[u].add(leaving)
			}
		}
	}
	for next := len(order) - 1; next > 0; next-- {
		j.Poll()
		v, dependency := order[next], 0.0
		for _, u := range g.adjacency.Row(int(v)) {
			if w.depths[u] == w.depths[v]+1 {
				beyond := float64(masses[u]) + float64(g.weights[u])*w.dependency[u]
				dependency += w.paths[v].over(w.paths[u].exponent) / w.paths[u].mantissa * beyond
			}
		}
		w.dependency[v] = dependency
		gains[v] += float64(masses[source]) * dependency
	}
	for _, v := range order {
		w.depths[v] = 0
	}
}
