package bridge

// A Result gives the polynomial equations that hold at each location of an automaton.
type Result struct {
	// Ring is the automaton's, with any algebraic numbers that its initial states need.
	Ring   Ring
	Status Status
	// Notes say why a result is only sound, and what it assumes of the parameters.
	Notes []string
	// Interrupted is set if a limit or a cancellation ended the search.
	Interrupted bool
	// Locations are in the automaton's order.
	Locations []Invariant
	// Assumptions are polynomials in the parameters. The equations hold at the values where none of these is zero.
	Assumptions []Polynomial
	// Degree, if positive, is the highest degree up to which every equation was sought.
	Degree int
	// Observed is the automaton's. Unless it is nil, equations, dimensions and status speak of those variables alone.
	Observed []int
}

// A Status says what is proved of a [Result].
type Status string

const (
	// Exact results generate every equation that holds.
	Exact Status = "exact"
	// Sound results hold, but more equations may.
	Sound Status = "sound"
)

// An Invariant is the equations of one location.
type Invariant struct {
	Name string
	Variety
	// Components are the irreducible parts of the variety, where it has several
	// and they are few enough to list.
	Components []Variety
	// Closure, unless nil, describes the closure of the reachable states, whose equations are too large to find.
	Closure *Closure
}

// A Variety is the common zeros of some equations.
type Variety struct {
	// Dimension is for fixed parameters; it is -1 for the empty set.
	Dimension int
	// Equations is empty for the whole space, and the single equation 1 = 0 for the empty set.
	Equations []Equation
}
