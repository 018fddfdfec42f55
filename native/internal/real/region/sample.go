package region

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/ideal"
)

// A Point is a real solution of some conditions.
type Point struct {
	// Numbers extends the ring's numbers by those in the coordinates.
	Numbers           *exact.Tower
	State, Parameters []exact.Scalar
}

// A Sampler draws exact real solutions of some conditions.
type Sampler struct {
	ring       exact.Ring
	conditions []bridge.Condition
	closure    Closure
}

// NewSampler prepares to draw from the region that [Close] would close.
func NewSampler(ctx context.Context, ring exact.Ring, conditions []bridge.Condition) (*Sampler, error) {
	closure, err := Close(ctx, ring, conditions)
	return &Sampler{ring, conditions, closure}, err
}

// Closure returns the closure of the region.
func (s *Sampler) Closure() Closure { return s.closure }

// Point draws a solution on a random component. Where the conditions allow, its
// coordinates are integers of size at most spread, which is positive, and so are
// the parameters. As spread grows the points are dense in the real solutions'
// closure. A draw may fail, and another then succeed.
func (s *Sampler) Point(ctx context.Context, random *rand.Rand, spread int) (Point, bool, error) {
	if len(s.closure.Components) == 0 {
		return Point{}, false, nil
	}
	component := s.closure.Components[random.IntN(len(s.closure.Components))]
	c := closer{findings: &findings{numbers: s.closure.Numbers}, variables: s.ring.Variables, parameters: s.ring.Parameters}
	_, inequalities := separate(s.conditions)
	inequalities, feasible, err := restrict(ctx, component.Basis, inequalities)
	if !feasible {
		return Point{}, false, err
	}
	solved := echelon{}
	rest, feasible, err := c.eliminate(ctx, solved, append(asEquations(component.Basis...), inequalities...))
	if !feasible {
		return Point{}, false, err
	}
	p := Point{
		Numbers:    c.numbers,
		State:      mapped(c.variables, func(string) exact.Scalar { return exact.Int(int64(random.IntN(2*spread+1) - spread)) }),
		Parameters: mapped(c.parameters, func(string) exact.Scalar { return exact.Int(int64(1 + random.IntN(spread))) }),
	}
	for _, block := range c.blocks(rest) {
		if ok, err := c.sampleBlock(ctx, block, &p, random, spread); !ok {
			return Point{}, false, err
		}
	}
	for v, row := range solved {
		value, defined := p.Value(exact.Var(v).Sub(row))
		if !defined {
			return Point{}, false, nil
		}
		p.State[v] = value
	}
	return p, p.Meets(s.conditions), nil
}

// Value evaluates f at the point, unless one of its denominators vanishes.
func (p Point) Value(f exact.Poly) (exact.Scalar, bool) {
	f, defined := Specialise(f, p.Parameters)
	return Evaluate(f, p.State), defined
}

// Meets reports whether the point satisfies all the conditions.
func (p Point) Meets(conditions []bridge.Condition) bool {
	return !slices.ContainsFunc(conditions, func(c bridge.Condition) bool {
		value, defined := p.Value(c.Value)
		return !defined || !Holds(c.Relation, signOf(value))
	})
}

// Specialise gives values to the parameters of f, unless one of its denominators vanishes.
func Specialise(f exact.Poly, parameters []exact.Scalar) (g exact.Poly, defined bool) {
	defined = true
	g = exact.MapCoefficients(f, func(s exact.Scalar) exact.Scalar {
		value, ok := exact.SubstituteParams(s, parameters)
		defined = defined && ok
		return value
	})
	return g, defined
}

// sampleBlock sets the coordinates of p that a block constrains.
func (c closer) sampleBlock(ctx context.Context, block []bridge.Condition, p *Point, random *rand.Rand, spread int) (bool, error) {
	used, local := localise(block)
	s := closer{findings: &findings{numbers: p.Numbers}, variables: pick(c.variables, used)}.lift(local)
	codimension := 0
	if equations, _ := separate(local); len(equations) > 0 {
		codimension = s.vars - ideal.Dimension(s.vars, equations)
	}
	var witness *point
	var err error
	if !s.affine() {
		witness, err = s.guess(ctx, codimension, random, spread)
	}
	if witness == nil && err == nil {
		var found outcome
		found, err = s.search(ctx, codimension)
		witness = found.witness
	}
	if witness == nil {
		return false, err
	}
	if s.affine() {
		s.wander(ctx, witness.values, random, spread)
	}
	p.Numbers = witness.numbers
	for i, v := range used {
		p.State[v] = witness.values[i]
	}
	for i, parameter := range s.parameters {
		p.Parameters[parameter] = witness.values[s.vars+i]
	}
	return true, nil
}

// wander moves each coordinate of an interior point to a short random decimal that keeps it inside.
func (s system) wander(ctx context.Context, values []exact.Scalar, random *rand.Rand, spread int) {
	const triesPerDigit = 4
	for v, old := range slices.Backward(values) {
		near := system{denominators: s.denominators, positive: slices.DeleteFunc(slices.Clone(s.positive), func(f exact.Poly) bool {
			return exact.DegreeIn(f, v) < 1
		})}
		for try := 0; try < maxDigits*triesPerDigit && ctx.Err() == nil; try++ {
			digits := try / triesPerDigit
			step := (2*random.Float64() - 1) * float64(spread) * math.Pow10(-digits)
			// A wider spread asks for more choice even in a narrow interval.
			values[v] = decimal(approximately(old)+step, digits+int(math.Log10(float64(spread))))
			if near.admits(values) {
				break
			}
			values[v] = old
		}
	}
}
