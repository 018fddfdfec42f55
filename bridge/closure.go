package bridge

// A Closure describes the Zariski closure of the reachable states of a location without its equations.
type Closure struct {
	// Dimension is proved, for fixed parameters; it is -1 for the empty set.
	Dimension int
}
