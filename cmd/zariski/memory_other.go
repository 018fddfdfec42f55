//go:build !linux

package main

// systemMemory returns zero, for unknown: these systems swap rather than kill a process.
func systemMemory() byteSize { return 0 }

// preferHugePages leaves the choice of pages to the system.
func preferHugePages() {}
