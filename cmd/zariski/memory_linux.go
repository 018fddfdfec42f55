package main

import (
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
)

// systemMemory returns the least of the machine's memory, the container's limit
// and what ulimit -v leaves; zero if it is unknown.
func systemMemory() byteSize {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return 0
	}
	least := uint64(info.Totalram) * uint64(info.Unit)
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		if limit, ok := firstNumber(path); ok {
			least = min(least, limit)
		}
	}
	var addressSpace syscall.Rlimit
	if pages, ok := firstNumber("/proc/self/statm"); ok && syscall.Getrlimit(syscall.RLIMIT_AS, &addressSpace) == nil {
		// The runtime reserves far more addresses at the start than it ever touches.
		reserved := min(addressSpace.Cur, pages*uint64(os.Getpagesize()))
		least = min(least, max(addressSpace.Cur-reserved, uint64(4*minMemory)))
	}
	return byteSize(least)
}

// preferHugePages marks the next stretch of the heap for huge pages, which many
// systems grant only on request. Page faults otherwise take a third of a large run on
// a virtual machine. Go has no setting for it, but the mark outlives an allocation
// that is never touched.
func preferHugePages() {
	const stretch = 128 * megabyte
	_ = syscall.Madvise(make([]byte, stretch), syscall.MADV_HUGEPAGE) // A refusal only costs the speed.
	debug.FreeOSMemory()
}

func firstNumber(path string) (uint64, bool) {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0, false
	}
	field, _, _ := strings.Cut(strings.TrimSpace(string(data)), " ")
	n, err := strconv.ParseUint(field, 10, 64)
	return n, err == nil
}
