// Package backends holds what the adapters of Singular and Macaulay2 share.
package backends

// Options say how to run an algebra system.
type Options struct {
	// Program is the executable. If it is empty, the backend's environment
	// variable names it, or else it is looked for on PATH.
	Program string
	// Keep, unless empty, is a directory in which every script is saved.
	Keep string
}

// An Error says that a backend is missing, failed or gave no verdict.
type Error struct {
	Backend string
	// Err is the cause. It wraps the context's error if that ended the run.
	Err error
}

func (e *Error) Error() string { return e.Backend + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
