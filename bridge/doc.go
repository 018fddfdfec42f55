// Package bridge is the vocabulary that the native engine, the algebra systems
// and the file formats share: an [Automaton] goes in, a [Result] comes out, and
// a [Backend] computes with the ideals in between.
//
// Values are not changed once built, so goroutines may share them.
package bridge
