package kyx

import (
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Terms are [expr.Node] trees. A call, a reciprocal and a power are each an
// [expr.Name] with arguments, so that the evaluator hands them to this package.
const (
	reciprocalName = "/"
	powerName      = "^"
)

type formulaKind uint8

const (
	comparison  formulaKind = iota // term
	predicate                      // term, a name with its arguments; true and false are names too
	negation                       // !parts[0]
	conjunction                    // parts[0] & parts[1] & ...
	disjunction                    // parts[0] | parts[1] | ...; an implication is one too
	equivalence                    // parts[0] <-> parts[1]
	forAll                         // \forall term parts[0]
	exists                         // \exists term parts[0]
	box                            // [program]parts[0]
	diamond                        // <program>parts[0]
)

type formula struct {
	source.Span
	kind    formulaKind
	term    *expr.Node
	parts   []*formula
	program *program
}

func not(f *formula) *formula { return &formula{Span: f.Span, kind: negation, parts: []*formula{f}} }

type programKind uint8

const (
	assignment programKind = iota // updates[0], whose value is nil for :=*
	test                          // ?condition
	ode                           // {updates & condition}, where the condition may be nil
	sequence                      // parts[0] parts[1] ...
	choice                        // parts[0] ++ parts[1] ++ ...
	loop                          // {parts[0]}*
	call                          // name;
)

type program struct {
	source.Span
	kind      programKind
	name      string
	updates   []update
	condition *formula
	parts     []*program
	// hints are those of an ODE or a loop, and annotation is where they stand or would stand.
	hints      []*formula
	annotation source.Span
}

type update struct {
	variable token
	value    *expr.Node
}

// A declaration introduces a name. At most one of its bodies is set.
type declaration struct {
	name token
	// sort is Real, Bool or HP.
	sort       string
	isVariable bool
	formals    []string
	term       *expr.Node
	formula    *formula
	program    *program
}

// A problem is what an entry says.
type problem struct {
	declarations []*declaration
	// imports are the names taken from the standard library; * stands for all.
	imports []string
	goal    *formula
}
