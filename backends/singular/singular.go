// Package singular computes with ideals in Singular, which it runs as a
// subprocess. The program is Singular on PATH, or the one that the environment
// variable ZARISKI_SINGULAR names.
package singular

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/zariski/zariski/backends"
	"github.com/zariski/zariski/backends/internal/driver"
	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/scripts"
)

// New returns the backend. If Singular is missing or fails, its methods return a
// [backends.Error].
func New(options backends.Options) bridge.AlgebraSystem { return driver.New(&dialect, options) }

// Script returns a self-contained Singular script that defines a ring R and the
// ideals invariant1, invariant2, ... of the result's locations, and prints them.
func Script(result *bridge.Result) string { return dialect.Export(result) }

var dialect = driver.Dialect{
	Name:      "singular",
	Program:   "Singular",
	Variable:  "ZARISKI_SINGULAR",
	Arguments: []string{"-q", "-t", "--no-rc", "--cpus=1"},
	Extension: ".sing",
	Library:   scripts.Singular(),

	Declare: declare,
	Comment: "//",
	Polys:   "ideal(%s)",
	NoPolys: "ideal(0)",
	List:    "list(%s)",
	Define:  "def %s = %s;",
	// Singular goes on after an error, but its message on standard output fails
	// the run. A block would stop it, and takes quadratic time to read.
	Job: `print("version " + string(system("version") div 1000) + "." + string(system("version") div 100 mod 10)
  + "." + string(system("version") div 10 mod 10));
%[2]sprint("%[1]s");
quit;
`,
	Ideal: "ideal %s = %s + tower;",
	Show:  `print("location %d: dimension " + string(dim(std(%[2]s))));` + "\nprint(string(%[2]s));",
}

// Singular's default bound on exponents can be as low as 2^15, and intermediate
// results need room above the degree of the input.
const (
	lowDegree    = 500
	wideExponent = 1<<31 - 1
)

// wideParameters declares R with 64 bits for the exponent of a parameter. By default
// there may be only 16, and a higher power wraps round with no warning. The bound is
// read as unsigned. The last line makes sure that this version of Singular heeds it.
const wideParameters = `// Singular's own bound on the exponents of parameters is low, and unchecked.
ring narrow = %s;
list description = ringlist(narrow);
description[1][3] = list(list("lp", 1:%d), list("L", -2));
description[3] = description[3] + list(%s);
def R = ring(description);
setring R;
short = 0;
if ((%s^65536)^65536 == 1) { ERROR("the exponents of parameters wrap round"); quit; }`

func declare(s driver.Symbols) string {
	field := append([]string{strconv.Itoa(s.Characteristic)}, s.Parameters...)
	order := fmt.Sprintf("dp(%d)", len(s.Variables))
	if len(s.Numbers) > 0 {
		order += fmt.Sprintf(", lp(%d)", len(s.Numbers))
	}
	ring := fmt.Sprintf("(%s), (%s), (%s, c", strings.Join(field, ", "), strings.Join(slices.Concat(s.Variables, s.Numbers), ", "), order)
	var bound, listedBound string
	if s.Degree > lowDegree {
		bound, listedBound = fmt.Sprintf(", L(%d)", wideExponent), fmt.Sprintf(`list("L", %d)`, wideExponent)
	}
	if len(s.Parameters) == 0 {
		return "ring R = " + ring + bound + ");\nshort = 0;"
	}
	return fmt.Sprintf(wideParameters, ring+")", len(s.Parameters), listedBound, s.Parameters[0])
}
