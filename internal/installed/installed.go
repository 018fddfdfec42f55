// Package installed lets tests depend on programs that a machine may lack.
package installed

import (
	"os"
	"os/exec"
)

// A Test is a test or a test script.
type Test interface {
	Skip(...any)
	Fatal(...any)
}

// Need skips a test if a program is missing, except in CI, where that is a failure.
func Need(t Test, program string) {
	if _, err := exec.LookPath(program); err == nil {
		return
	}
	if os.Getenv("CI") != "" {
		t.Fatal(program, "is not installed")
	}
	t.Skip(program, "is not installed")
}
