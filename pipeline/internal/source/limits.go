package source

import "errors"

// ErrLimit is the cause of the error for an input that is past a limit.
var ErrLimit = errors.New("past a limit")

// A Limit bounds one measure of an input. docs/limits.md lists them for users.
type Limit struct {
	Name string
	Max  int
	Unit string
}

// The limits on models.
var (
	FileSize    = Limit{"file size", 32 << 20, "bytes"}
	Tokens      = Limit{"length", 2_000_000, "words and symbols"}
	Elements    = Limit{"length", 500_000, "XML elements"}
	Nesting     = Limit{"nesting", 200, "levels"}
	Exponent    = Limit{"exponents", 1_000_000, "as a power or degree"}
	NumberSize  = Limit{"number size", 100_000, "digits"}
	Expansion   = Limit{"expansion size", 2_000_000, "products of terms"}
	FieldDegree = Limit{"algebraic numbers", 64, "as their joint degree over Q"}
	Variables   = Limit{"variables", 2_000, "variables"}
	Parameters  = Limit{"parameters", 4_000, "parameters"}
	Locations   = Limit{"locations", 50_000, "locations"}
	Edges       = Limit{"edges", 500_000, "edges"}
	ModelSize   = Limit{"model size", 5_000_000, "updates and conditions"}
	Cases       = Limit{"cases", 4_096, "alternatives in one condition or choice"}
	Instances   = Limit{"network expansion", 10_000, "instances"}
	NetworkSize = Limit{"network expansion", 32 << 20, "bytes of XML in all instances together"}
)

// The wider limits on the equations of answers, which outgrow their models.
var (
	AnswerExponent   = Limit{Exponent.Name, 1 << 30, Exponent.Unit}
	AnswerNumberSize = Limit{NumberSize.Name, 2_000_000, NumberSize.Unit}
)

// A Place is a [File] or a [Span].
type Place interface {
	Errorf(format string, args ...any) *Error
}

// Check returns an error that names the limit if n is past it.
func (l Limit) Check(at Place, n int) error {
	if n <= l.Max {
		return nil
	}
	return l.Exceeded(at)
}

// Exceeded returns the error for an input that is past the limit.
func (l Limit) Exceeded(at Place) *Error {
	return WithCause(at.Errorf("past the limit on %s: at most %d %s", l.Name, l.Max, l.Unit), ErrLimit)
}
