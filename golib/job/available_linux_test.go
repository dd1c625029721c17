package job

import (
	"testing"
	"testing/fstest"
)

func TestCgroupRoom(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none": {nil, unlimited},
		"version 2, with the limit on a parent": {map[string]string{
			"proc/self/cgroup":                 "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max":     "max\n",
			"sys/fs/cgroup/a/b/memory.current": "100\n",
			"sys/fs/cgroup/a/memory.max":       "1000\n",
			"sys/fs/cgroup/a/memory.current":   "700\n",
			"sys/fs/cgroup/a/memory.stat":      "anon 650\ninactive_file 30\nactive_file 20\n",
		}, 350},
		"version 1, in a container that sees only its own group": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/x\n4:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
		}, 1500},
		"version 1, with the limit on an unseen parent": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/ecs/task/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "500\n",
			"sys/fs/cgroup/memory/memory.stat":           "hierarchical_memory_limit 800\ntotal_active_file 7\n",
		}, 307},
		"version 1, with no limit": {map[string]string{
			"proc/self/cgroup":                   "4:memory:/a\n",
			"sys/fs/cgroup/memory/a/memory.stat": "hierarchical_memory_limit 9223372036854771712\n",
		}, unlimited},
		"version 1, with a sibling's usage under the limit of their parent": {map[string]string{
			"proc/self/cgroup":                               "4:memory:/a/b\n",
			"sys/fs/cgroup/memory/a/b/memory.stat":           "hierarchical_memory_limit 1000\n",
			"sys/fs/cgroup/memory/a/b/memory.usage_in_bytes": "100\n",
			"sys/fs/cgroup/memory/a/memory.limit_in_bytes":   "1000\n",
			"sys/fs/cgroup/memory/a/memory.usage_in_bytes":   "900\n",
		}, 100},
		"version 2, throttled, with slab": {map[string]string{
			"proc/self/cgroup":             "0::/\n",
			"sys/fs/cgroup/memory.max":     "max\n",
			"sys/fs/cgroup/memory.high":    "900\n",
			"sys/fs/cgroup/memory.current": "700\n",
			"sys/fs/cgroup/memory.stat":    "slab_reclaimable 40\nslab_unreclaimable 9\n",
		}, 240},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupRoom(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
