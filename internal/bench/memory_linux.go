package main

import (
	"os"
	"syscall"
)

// peakMemory is never below this program's own peak so far, a few megabytes
// until it has read a large basis, because Linux carries that over to a child.
func peakMemory(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return int64(usage.Maxrss) << 10
	}
	return 0
}
