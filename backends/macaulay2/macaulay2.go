// Package macaulay2 computes with ideals in Macaulay2, which it runs as a
// subprocess. The program is M2 on PATH, or the one that the environment
// variable ZARISKI_MACAULAY2 names.
package macaulay2

import (
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/internal/driver"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/scripts"
)

// New returns the backend. If Macaulay2 is missing or fails, its methods return
// a [backends.Error].
func New(options backends.Options) bridge.AlgebraSystem { return driver.New(&dialect, options) }

// Script returns a self-contained Macaulay2 script that defines a ring R and the
// ideals invariant1, invariant2, ... of the result's locations, and prints them.
func Script(result *bridge.Result) string { return dialect.Export(result) }

var dialect = driver.Dialect{
	Name:      "macaulay2",
	Program:   "M2",
	Variable:  "ZARISKI_MACAULAY2",
	Arguments: []string{"--script"},
	Extension: ".m2",
	Library:   scripts.Macaulay2(),

	Declare: declare,
	Comment: "--",
	Polys:   "polys({%s})",
	NoPolys: "{}",
	List:    "{%s}",
	Define:  "%s = %s;",
	// With --script, the first error ends the process.
	Job: `print("version " | version#"VERSION");
%[2]sprint "%[1]s";
`,
	Ideal: "%s = ideal map(R^1, , {%s | tower});",
	Show:  `print("location %d: dimension " | toString dim %[2]s);` + "\nprint toString %[2]s;",
}

func declare(s driver.Symbols) string {
	field := "QQ"
	if s.Characteristic > 0 {
		field = fmt.Sprintf("(ZZ/%d)", s.Characteristic)
	}
	if len(s.Parameters) > 0 {
		field = fmt.Sprintf("frac(%s[%s])", field, strings.Join(s.Parameters, ", "))
	}
	order := ""
	if len(s.Numbers) > 0 {
		order = fmt.Sprintf(", MonomialOrder => {GRevLex => %d, Lex => %d}", len(s.Variables), len(s.Numbers))
	}
	return fmt.Sprintf("K = %s;\nR = K[%s%s];\npolys = F -> apply(F, f -> promote(f, R));",
		field, strings.Join(slices.Concat(s.Variables, s.Numbers), ", "), order)
}
