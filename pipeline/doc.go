// Package pipeline is the Go API of zariski, which finds the strongest algebraic
// invariant of a linear hybrid automaton: at each location, generators of the
// ideal of all polynomial equations that hold there.
//
// Data runs one way. [Load] or [Read] turns a file in any input language into a
// [Model], [Solve] turns the model into a [bridge.Result], and [Render] writes
// the result out. [Convert] and [Discretise] print models instead, and
// [Prove] decides a model's claims.
//
// To build a model in code, fill in a [bridge.Automaton], with [ParsePolynomial] and
// [ParseConditions] or with the arithmetic of package bridge, and put it in a [Model].
//
// # Limits
//
// Every call that can take long has a context. When it ends, [Solve] returns the
// best sound answer so far, marked Interrupted, and the others return an error.
//
// # Errors
//
// A mistake in a file is an [InputError], which says where it is. An automaton that
// refers to a variable or a location that it does not have gives an error that wraps [native.ErrUnsupported].
//
// # Concurrency
//
// Models and results are not changed once built, and all functions may be called
// from several goroutines. The same input always gives the same result.
package pipeline
