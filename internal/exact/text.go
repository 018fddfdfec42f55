package exact

// String writes f with variables x0, x1, ... and parameters p0, p1, ....
func (f Poly) String() string { return Ring{}.Format(f) }

// MarshalText writes f as [Poly.String] does.
func (f Poly) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// String writes s with parameters p0, p1, ....
func (s Scalar) String() string { return Const(s).String() }
