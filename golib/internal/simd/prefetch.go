package simd

// PrefetchLists asks for the first postings of the given nodes. It changes no result, so its Go twin does nothing.
func PrefetchLists(p *Postings, starts []int64, nodes []int32) {
	if Active != Go {
		prefetchListsAVX2(p, &starts[0], nodes)
	}
}
