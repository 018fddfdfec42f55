package model

// A Template is the text of a model, cut where invariants can be written into it.
type Template struct {
	// Pieces has one more member than Gaps, which lie between them.
	Pieces []string
	Gaps   []Gap
	// Variables counts the leading variables of the automaton that the text has too.
	Variables int
}

// A Gap is for an invariant that holds at each of some locations.
type Gap struct {
	Locations []int
	// Text is what stood there.
	Text string
}
