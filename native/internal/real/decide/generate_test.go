package decide

import (
	"context"
	"math/rand/v2"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
)

// A generator draws queries. Most kinds are degenerate on purpose, since
// polynomials in general position exercise few of the cases.
type generator struct {
	*rand.Rand
	variables int
}

var kinds = []struct {
	name string
	// The number of variables is between these.
	fewest, most int
	// polys returns the source of one query's polynomials.
	polys func(g generator) func() exact.Poly
}{
	{"dense", 1, 2, func(g generator) func() exact.Poly { return func() exact.Poly { return g.poly(4, 7) } }},
	{"sparse", 3, 3, func(g generator) func() exact.Poly { return func() exact.Poly { return g.poly(3, 3) } }},
	{"linear", 2, 6, func(g generator) func() exact.Poly { return func() exact.Poly { return g.poly(1, 3) } }},
	{"many variables", 4, 6, func(g generator) func() exact.Poly { return func() exact.Poly { return g.poly(1+g.IntN(2), 2) } }},
	{"shared factors", 2, 3, generator.sharedFactors},
	{"singular point", 2, 3, generator.singularPoint},
	{"algebraic point", 2, 3, generator.algebraicPoint},
	{"tangent", 1, 3, generator.tangent},
	{"vanishing coefficients", 3, 4, generator.vanishingCoefficients},
	{"balls", 2, 3, generator.balls},
	{"parameters", 1, 2, generator.parameters},
	{"numbers", 1, 2, generator.numbers},
}

// randomQuery returns the query of a seed, and the name of its kind.
func randomQuery(seed int) (Query, string) {
	kind := kinds[seed%len(kinds)]
	g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 14))}
	g.variables = kind.fewest + g.IntN(kind.most-kind.fewest+1)
	next := kind.polys(g)
	condition := func() bridge.Condition {
		relations := []bridge.Relation{bridge.Zero, bridge.Zero, bridge.NonZero, bridge.Positive, bridge.Positive, bridge.NonNegative, bridge.NonNegative, bridge.NonNegative}
		return bridge.Condition{Value: next(), Relation: relations[g.IntN(len(relations))]}
	}
	var q Query
	for range 1 + g.variables/2 + g.IntN(g.variables+2) {
		q.Conditions = append(q.Conditions, condition())
	}
	for g.IntN(3) == 0 {
		q.Clauses = append(q.Clauses, []bridge.Condition{condition(), condition(), condition()}[:2+g.IntN(2)])
	}
	return q, kind.name
}

func constant(n int) exact.Poly { return exact.Const(exact.Int(int64(n))) }

func (g generator) sign() exact.Poly { return constant(1 - 2*g.IntN(2)) }

func (g generator) poly(degree, terms int) exact.Poly {
	var f exact.Poly
	for range terms {
		term := g.sign().Mul(constant(1 + g.IntN(3)))
		for range min(degree, g.IntN(degree+2)) {
			term = term.Mul(exact.Var(g.IntN(g.variables)))
		}
		f = f.Add(term)
	}
	return f
}

// combination returns a random member of an ideal.
func (g generator) combination(generators []exact.Poly) exact.Poly {
	var f exact.Poly
	for range 2 {
		f = f.Add(g.poly(g.IntN(2), 1).Mul(generators[g.IntN(len(generators))]))
	}
	return f
}

func (g generator) sharedFactors() func() exact.Poly {
	pool := []exact.Poly{g.poly(1, 2), g.poly(1, 3), g.poly(2, 3)}
	return func() exact.Poly {
		f := g.sign()
		for range 1 + g.IntN(3) {
			f = f.Mul(pool[g.IntN(len(pool))])
		}
		return f
	}
}

func (g generator) singularPoint() func() exact.Poly {
	var through, twice []exact.Poly
	for v := range g.variables {
		through = append(through, exact.Var(v).Sub(exact.Const(exact.Frac(int64(g.IntN(3)), 3))))
		for _, other := range through {
			twice = append(twice, other.Mul(through[v]))
		}
	}
	return func() exact.Poly {
		if g.IntN(3) == 0 {
			return g.combination(through)
		}
		return g.combination(twice).Add(g.combination(twice))
	}
}

func (g generator) algebraicPoint() func() exact.Poly {
	x := exact.Var(0)
	point := []exact.Poly{x.Mul(x).Mul([]exact.Poly{constant(1), x}[g.IntN(2)]).Sub(constant(2))}
	for v := 1; v < g.variables; v++ {
		y := exact.Var(v)
		point = append(point, y.Mul(y).Sub([]exact.Poly{exact.Var(v - 1), constant(2), x.Mul(y)}[g.IntN(3)]))
	}
	return func() exact.Poly { return g.combination(point) }
}

// tangent gives sums of squares that touch zero, or miss or cross it by less than a float64 can tell.
func (g generator) tangent() func() exact.Poly {
	pool := []exact.Poly{g.poly(1, 3), g.poly(2, 3), g.poly(1, 2)}
	return func() exact.Poly {
		a, b := pool[g.IntN(len(pool))], pool[g.IntN(len(pool))]
		if g.IntN(2) == 0 {
			return a.Mul(g.sign())
		}
		gap := exact.Int(int64(g.IntN(3) - 1)).Mul(exact.Int(10).Pow(-g.IntN(40)))
		return exact.Const(gap).Sub(a.Mul(a)).Sub(b.Mul(b))
	}
}

// vanishingCoefficients gives polynomials that are zero on a whole line.
func (g generator) vanishingCoefficients() func() exact.Poly {
	axis := []exact.Poly{exact.Var(0), exact.Var(1).Sub(constant(g.IntN(2)))}
	return func() exact.Poly {
		if g.IntN(3) == 0 {
			return g.poly(2, 2)
		}
		return g.combination(axis).Add(g.combination(axis[g.IntN(2):]).Mul(exact.Var(g.variables - 1)))
	}
}

func (g generator) balls() func() exact.Poly {
	return func() exact.Poly {
		if g.IntN(3) == 0 {
			return g.poly(3, 4)
		}
		radius := constant(1 + g.IntN(3))
		f := radius.Mul(radius)
		for v := range g.variables {
			offset := exact.Var(v).Sub(constant(g.IntN(4)))
			f = f.Sub(offset.Mul(offset))
		}
		return f
	}
}

func (g generator) withCoefficients(pool []exact.Scalar) func() exact.Poly {
	return func() exact.Poly {
		return exact.Scale(g.poly(2, 1), pool[g.IntN(len(pool))]).Add(exact.Scale(g.poly(1, 2), pool[g.IntN(len(pool))]))
	}
}

func (g generator) parameters() func() exact.Poly {
	a, b, one := exact.Param(0), exact.Param(1), exact.Int(1)
	return g.withCoefficients([]exact.Scalar{one, one, a, a.Inv(), a.Mul(a), b.Div(a.Sub(one))})
}

func (g generator) numbers() func() exact.Poly {
	tower, root, err := exact.Sqrt(context.Background(), nil, exact.Int(2), factor.Rational)
	if err != nil {
		panic(err)
	}
	_, nested, err := exact.Sqrt(context.Background(), tower, root.Add(exact.Int(1)), factor.Rational)
	if err != nil {
		panic(err)
	}
	return g.withCoefficients([]exact.Scalar{exact.Int(1), root, root, root.Sub(exact.Int(1)), nested})
}
