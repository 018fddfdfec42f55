// Package scripts holds the procedures that zariski runs in Singular and
// Macaulay2. The two libraries define the same names with the same meanings, so
// one generated list of calls can follow either.
package scripts

import _ "embed"

var (
	//go:embed ideals.sing
	singularIdeals string
	//go:embed invariants.sing
	singularInvariants string
	//go:embed ideals.m2
	macaulay2Ideals string
	//go:embed invariants.m2
	macaulay2Invariants string
)

// Singular returns the library for Singular.
func Singular() string { return singularIdeals + "\n" + singularInvariants }

// Macaulay2 returns the library for Macaulay2.
func Macaulay2() string { return macaulay2Ideals + "\n" + macaulay2Invariants }
