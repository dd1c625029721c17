package leiden

import (
	"fmt"
	"math"
	"math/rand/v2"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
)

const (
	mostIterations = 10
	// It iterates again while gain * (1 - Q)^2 is at least this, for the gain of the last iteration and the modularity Q.
	// Graphs with a clear structure need one iteration. Those close to random can gain several hundredths in a later one.
	leastExpectedGain = 0.0025
	// Chance matters most in a small graph, where a run costs little. So it gets several runs, which together have about
	// this many arcs, and the best result is kept.
	mostRuns, arcsOfAllRuns = 8, 1 << 15
)

// Communities returns the community of each of n vertices, numbered from the one with the most vertices. Ties go to the one with
// the earlier first vertex. weights is nil, or has one for each edge.
func Communities[W int32 | float64](j *job.Job, n int, src, dst []int32, weights []W, resolution float64, seed uint64) []int32 {
	g, linked := newGraph(j, n, src, dst, weights)
	defer g.free(j)
	defer job.Free(j, linked)
	community := hypergraph.Identity(j, n)
	if len(linked) > 0 {
		found := bestOfRuns(j, g, resolution, seed)
		defer job.Free(j, found)
		for v, least := range found {
			community[linked[v]] = linked[least]
		}
	}
	numberBySize(j, community)
	return community
}

func bestOfRuns(j *job.Job, g *graph, resolution float64, seed uint64) []int32 {
	s := &search{job: j, random: rand.New(rand.NewPCG(seed, 0)), resolution: resolution, vertices: g.size()}
	defer s.free()
	for _, strength := range g.strengths {
		s.strength += float64(strength)
	}
	best := s.run(g)
	for range min(mostRuns, arcsOfAllRuns/(g.arcs+int64(g.size()))) - 1 {
		other := s.run(g)
		if s.modularity(g, other) > s.modularity(g, best) {
			best, other = other, best
		}
		job.Free(j, other)
	}
	return best
}

// run returns connected communities, each named by its least vertex.
func (s *search) run(g *graph) []int32 {
	const usualPasses = 8 // over the graph, in one iteration
	community := hypergraph.Identity(s.job, g.size())
	modularity, expectedGain := 0.0, math.Inf(1) // both roughly
	for iteration := 1; iteration <= mostIterations && expectedGain >= leastExpectedGain; iteration++ {
		s.job.Stage(fmt.Sprint("communities ", iteration))
		s.job.Expect(usualPasses * g.steps(g.size()))
		if iteration == 1 {
			modularity = s.moveAll(g, community)
		}
		gain := s.improve(g, community)
		modularity += gain
		expectedGain = gain * (1 - modularity) * (1 - modularity)
	}
	s.splitIntoPieces(g, community)
	return community
}

func (s *search) moveAll(g *graph, community []int32) (gained float64) {
	order := s.shuffled(g.size())
	defer job.Free(s.job, order)
	return s.move(g, order, community)
}

// improve refines the communities, aggregates the clusters and recurses. It then moves the vertices at the borders again.
// It returns about how much modularity it gained.
func (s *search) improve(g *graph, community []int32) (gained float64) {
	j := s.job
	cluster, communityOf := s.refine(g, community)
	defer job.Free(j, cluster, communityOf)
	if len(communityOf) == g.size() { // no two vertices of a community gain by being together
		copy(community, cluster)
		return 0
	}
	coarse := s.aggregate(g, cluster, len(communityOf))
	gained = s.moveAll(coarse, communityOf)
	gained += s.improve(coarse, communityOf)
	isAtBorder := coarse.borders(j, communityOf)
	defer job.Free(j, isAtBorder)
	coarse.free(j)

	lookUp(j, community, cluster, communityOf)
	order, count := s.shuffled(g.size()), 0
	defer job.Free(j, order)
	for _, v := range order {
		order[count] = v
		count += int(isAtBorder[cluster[v]])
	}
	return gained + s.move(g, order[:count], community)
}

func (s *search) modularity(g *graph, community []int32) (sum float64) {
	totals := s.totals(g, community)
	defer job.Free(s.job, totals)
	for v, c := range community {
		neighbors, weights := g.row(int32(v))
		for k, u := range neighbors {
			if community[u] == c {
				sum += float64(weights[k])
			}
		}
		sum -= s.cost(g.strengths[v]) * float64(totals[c])
	}
	return sum / s.strength
}

// numberBySize takes communities that are named by their least vertices.
func numberBySize(j *job.Job, community []int32) {
	sizes := job.Zeros[int32](j, len(community))
	for _, c := range community {
		sizes[c]++
	}
	order := hypergraph.Order(j, sizes, true)
	numbers := hypergraph.Inverse(j, order)
	lookUp(j, community, community, numbers)
	job.Free(j, sizes, order, numbers)
}
