//go:build unix

package process

import "syscall"

// killGroup ends what is left of the process group that go-cmd gave the program.
func killGroup(pid int) {
	_ = syscall.Kill(-pid, syscall.SIGKILL) // The group is usually gone already.
}
