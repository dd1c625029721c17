package job

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

const (
	unlimited = 1 << 60
	// runtimeRoom is address space left for the threads and heap of the Go runtime, which aborts without it.
	runtimeRoom = 192 << 20
)

// available is the number of bytes this process can still take without harm.
func available() int64 {
	root := os.DirFS("/")
	return max(0, min(systemRoom(root), cgroupRoom(root),
		limitRoom(root, syscall.RLIMIT_AS, "VmSize:"), limitRoom(root, syscall.RLIMIT_DATA, "VmData:")))
}

func systemRoom(root fs.FS) int64 {
	if kilobytes, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		return kilobytes << 10
	}
	return unlimited
}

func limitRoom(root fs.FS, resource int, usage string) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur >= unlimited {
		return unlimited
	}
	kilobytes, _ := number(root, "proc/self/status", usage)
	return int64(limit.Cur) - kilobytes<<10 - runtimeRoom
}

// cgroupFiles names the memory controller's files in one version of cgroups.
type cgroupFiles struct{ mount, limit, usage, activeCache, inactiveCache string }

var (
	cgroupV1 = cgroupFiles{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
		"total_active_file", "total_inactive_file"}
	cgroupV2 = cgroupFiles{"sys/fs/cgroup", "memory.max", "memory.current", "active_file", "inactive_file"}
)

// cgroupRoom is the least room under the limits of this process's cgroup and its ancestors.
func cgroupRoom(root fs.FS) int64 {
	room := int64(unlimited)
	text, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(text)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		files := cgroupV1
		if fields[1] == "" {
			files = cgroupV2
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			room = min(room, files.room(root, path.Join(files.mount, group)))
			if group == "/" {
				break
			}
		}
	}
	return room
}

// room counts the page cache as free, because the kernel drops it before it kills anything.
func (f cgroupFiles) room(root fs.FS, folder string) int64 {
	limit, ok := number(root, path.Join(folder, f.limit), "")
	if !ok || limit >= unlimited {
		return unlimited
	}
	usage, _ := number(root, path.Join(folder, f.usage), "")
	active, _ := number(root, path.Join(folder, "memory.stat"), f.activeCache)
	inactive, _ := number(root, path.Join(folder, "memory.stat"), f.inactiveCache)
	return limit - usage + active + inactive
}

// number reads the integer that follows key in a file, or its first word if key is empty.
func number(root fs.FS, name, key string) (int64, bool) {
	text, _ := fs.ReadFile(root, name)
	previous := ""
	for word := range strings.FieldsSeq(string(text)) {
		if previous == key {
			value, err := strconv.ParseInt(word, 10, 64)
			return value, err == nil
		}
		previous = word
	}
	return 0, false
}
