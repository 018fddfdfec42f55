// Package bridge is the vocabulary that the native engine, the algebra systems
// and the file formats share: an [Automaton] goes in, a [Result] comes out, and
// a [Backend] computes with the ideals in between.
//
// Build a [Polynomial] from [Variable], [Parameter] and [Constant], or parse one with
// package pipeline. [Terms] walks it, and [Evaluate] and [FloatFunc] give its values.
// An [Equation] of a result may be in other coordinates, so print and evaluate it by
// its own methods, and never by its Value alone.
//
// Values are not changed once built, so goroutines may share them.
package bridge
