package linegraph_test

import (
	"fmt"

	"slinego/golib/hypergraph"
	"slinego/golib/job"
	"slinego/golib/linegraph"
)

func ExampleBuild() {
	offsets := []int32{0, 3, 4, 7}
	members := []int32{0, 1, 2, 2, 1, 2, 3}
	var graph *linegraph.Graph
	err := job.Run(job.Options{}, func(j *job.Job) {
		graph = linegraph.Build(j, hypergraph.New(j, offsets, members, -1), 2)
	})
	fmt.Println(graph.IDs, graph.Src, graph.Dst, graph.Weight, err)
	// Output: [0 2] [0] [1] [2] <nil>
}
