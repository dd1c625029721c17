//go:build !linux

package job

// available is unknown off Linux, so only MaxMemory and failed allocations limit a job there.
func available() int64 { return 1 << 60 }
