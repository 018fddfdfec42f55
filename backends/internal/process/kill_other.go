//go:build !unix

package process

// killGroup has nothing to add here: go-cmd's Stop cannot be ignored, and there
// are no process groups.
func killGroup(int) {}
