package prob

import (
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A statement is an *assignment, a *conditional, a *loop, an *assumption or a *leap.
type statement interface{ place() source.Span }

type position struct{ at source.Span }

func (p position) place() source.Span { return p.at }

// An assignment gives values to all its targets at once.
type assignment struct {
	position
	targets []expr.Token
	// values has the alternatives for each target. There are none for *.
	values [][]*expr.Node
}

// A conditional runs the first of its arms whose condition holds, or else otherwise.
type conditional struct {
	position
	arms      []arm
	otherwise []statement
}

// An arm is a body with a condition. A nil condition is *, which may hold or not.
type arm struct {
	condition *expr.Node
	body      []statement
}

type loop struct {
	position
	arm
	// head counts the loops that come before this one in the text.
	head int
	// targets has each place in the body where a name is assigned.
	targets []expr.Token
}

// An assumption ends the runs that do not meet its condition.
type assumption struct {
	position
	condition *expr.Node
}

// A leap is break or continue.
type leap struct {
	position
	breaks bool
}

type program struct {
	statements []statement
	loops      []*loop
	// targets and reads have each place where a name is assigned, and read.
	targets []expr.Token
	reads   []*expr.Node
	// draws has the call that each name made for a draw inside an expression stands for.
	draws map[*expr.Node]*expr.Node
	// mixed has the conditions that Polar would group in another way.
	mixed []source.Span
}
