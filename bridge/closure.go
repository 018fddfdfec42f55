package bridge

// A Closure describes the Zariski closure of the reachable states of a location without its equations.
type Closure struct {
	// Dimension is proved, for fixed parameters; it is -1 for the empty set.
	Dimension int
	// Parts are sets whose union has that closure.
	Parts []Part
}

// A Part of a [Closure] is given by a state or else by a path.
type Part struct {
	// State, unless nil, has a polynomial in the Symbols for each variable. The part is
	// the values that these take. The symbols' names are not among the ring's.
	Symbols []string
	State   []Polynomial
	// Path, unless nil, makes the part the states at the end of the runs that follow it.
	Path *Path
}

// A Path leads from the initial states of a location along some edges. Any time may
// pass in each location on the way, the first and the last included.
type Path struct {
	Start int
	Legs  []Leg
}

// A Leg of a [Path] takes some edges, known by their positions, one after another.
type Leg struct {
	Edges []int
	// Repeated marks a cycle that is taken any number of times.
	Repeated bool
}
