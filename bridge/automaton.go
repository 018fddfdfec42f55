package bridge

// An Automaton is a hybrid automaton. Its flows and resets are polynomial.
// Locations and variables are referred to by position.
type Automaton struct {
	Ring      Ring
	Locations []Location
	Edges     []Edge
	// Initial is the union of the initial states.
	Initial []Region
	// Forbidden is the union of the states that the model's author calls bad.
	Forbidden []Region
	Claims    []Claim
	// Hints are conditions that may be invariants of their locations. They are tried, never assumed.
	Hints []Region
	// Observed, unless nil, lists in rising order the only variables whose equations are wanted.
	Observed []int
}

// A Location is a mode of an automaton, in which time may pass.
type Location struct {
	Name string
	// While holds for as long as a run stays here.
	While []Condition
	// Flow gives derivatives. A variable that it leaves out stays constant.
	Flow []Update
}

// An Edge is a jump between two locations.
type Edge struct {
	From, To int
	Guard    []Condition
	// Reset assigns simultaneously. A variable that it leaves out keeps its value.
	Reset []Update
}

// An Update gives a variable's derivative in a flow, or its new value in a reset.
type Update struct {
	Variable int
	Value    Polynomial
	// Free lets the variable take any value; Value is then zero.
	Free bool
}

// A Region is the real states of a location that meet all of some conditions.
type Region struct {
	Location   int
	Conditions []Condition
}

// A Condition compares a polynomial with zero.
type Condition struct {
	Value    Polynomial
	Relation Relation
}

// A Relation says how the value of a [Condition] compares with zero.
type Relation int

// The relations. The other two are written by negating the value.
const (
	Zero Relation = iota
	NonZero
	Positive
	NonNegative
)

// A Claim says that an equation, or else some conditions, hold on the reachable states of a location.
type Claim struct {
	Location int
	// Value is said to vanish.
	Value Polynomial
	// Text is the claim as its author wrote it.
	Text string
	// Coordinates, unless nil, gives the polynomial that each variable of Value stands for, as in an [Equation].
	Coordinates []Polynomial
	// Conditions, unless nil, are all said to hold, and Value is ignored.
	Conditions []Condition
}

// Guarded reports whether some edge has a guard or some location a staying
// condition. The strongest invariant is not computable for such automata.
func (a *Automaton) Guarded() bool {
	for _, location := range a.Locations {
		if len(location.While) > 0 {
			return true
		}
	}
	for _, edge := range a.Edges {
		if len(edge.Guard) > 0 {
			return true
		}
	}
	return false
}
