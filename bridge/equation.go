package bridge

// An Equation says that a polynomial vanishes. One of high degree is kept short
// by writing it in other coordinates, as in (x + y)^125 - (x - y)^37.
type Equation struct {
	Value Polynomial
	// Coordinates, unless nil, gives the polynomial that each variable of Value stands for.
	Coordinates []Polynomial
}
