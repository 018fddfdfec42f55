package safety

import (
	"context"
	"slices"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/dynamics/induction"
)

// maxCofactors is how many cofactors are tried for one fact.
const maxCofactors = 3

// guessCofactors returns polynomials g for which p' - g·p may have a sign: 0, and quotients of p' by p.
func (s *search) guessCofactors(ctx context.Context, l *induction.Location, p exact.Poly) []exact.Poly {
	rate, p := s.specialised(ctx, l.Derivative(p)), s.specialised(ctx, p)
	guesses := []exact.Poly{{}}
	orders := []exact.Order{s.flowingFirst(l)}
	for _, v := range exact.Variables(p) {
		if l.Flows(v) && len(orders) < maxCofactors {
			orders = append(orders, make(exact.Order, len(s.model.Names)))
			orders[len(orders)-1][v] = true
		}
	}
	for _, order := range orders {
		g := s.quotient(ctx, rate, p, order)
		if g.Mul(p).Equal(rate) {
			return []exact.Poly{g}
		}
		if len(guesses) < maxCofactors && !slices.ContainsFunc(guesses, g.Equal) {
			guesses = append(guesses, g)
		}
	}
	return guesses
}

func (s *search) flowingFirst(l *induction.Location) exact.Order {
	order := make(exact.Order, len(s.model.Names))
	for v := range l.Flow {
		order[v] = true
	}
	return order
}

// quotient divides f by g in some order. It returns 0 where that is not worth the work.
func (s *search) quotient(ctx context.Context, f, g exact.Poly, order exact.Order) exact.Poly {
	const maxSteps = 200
	var quotient exact.Poly
	if g.Degree() < 1 {
		return quotient
	}
	lead := order.Divisor(g).Lead
	for range maxSteps {
		s.prover.Spend(termWork * len(exact.Terms(f)))
		divisible := slices.DeleteFunc(slices.Clone(exact.Terms(f)), func(t exact.Term) bool { return !lead.Monomial.Divides(t.Monomial) })
		if len(divisible) == 0 || ctx.Err() != nil {
			return quotient
		}
		top := order.Divisor(exact.FromTerms(divisible)).Lead
		step := exact.Term{Monomial: top.Monomial.Div(lead.Monomial), Coeff: top.Coeff.Div(lead.Coeff)}
		f, quotient = f.Sub(exact.MulTerm(g, step)), quotient.Add(exact.FromTerms([]exact.Term{step}))
	}
	return exact.Poly{}
}

// specialised replaces in p the parameters that the initial states fix.
func (s *search) specialised(ctx context.Context, p exact.Poly) exact.Poly {
	if s.fixed == nil {
		s.fixed = s.fixedParameters(ctx)
	}
	if value, ok := (induction.State{Values: s.fixed}).Value(ctx, p); ok {
		return value
	}
	return p
}

// fixedParameters returns a value for each symbol, which is itself unless a given equation decides it.
func (s *search) fixedParameters(ctx context.Context) []exact.Poly {
	state := s.model.AnyState()
	for _, c := range s.model.Given {
		if len(c.Atoms) != 1 || c.Atoms[0].Relation != bridge.Zero {
			continue
		}
		p, ok := state.Value(ctx, c.Atoms[0].Value)
		for _, symbol := range exact.Variables(p) {
			if value, solved := solveFor(p, symbol); ok && solved {
				for i := range state.Values {
					state.Values[i] = replace(state.Values[i], symbol, value)
				}
				break
			}
		}
	}
	// A reciprocal of a number is a number.
	for symbol := s.model.Variables; symbol < len(state.Values); symbol++ {
		if of, ok := s.model.ReciprocalOf(symbol); ok {
			if value, ok := state.Value(ctx, of); ok && value.Degree() == 0 {
				state.Values[symbol] = exact.Const(exact.Lead(value).Coeff.Inv())
			}
		}
	}
	return state.Values
}

// solveFor returns the value of a symbol where p = 0, if it occurs only to the first power and times a number.
func solveFor(p exact.Poly, symbol int) (exact.Poly, bool) {
	powers := exact.Collect(p, symbol)
	if len(powers) == 0 || powers[0].Exponent != 1 || powers[0].Coeff.Degree() != 0 {
		return p, false
	}
	return exact.Var(symbol).Sub(exact.Scale(p, exact.Lead(powers[0].Coeff).Coeff.Inv())), true
}

// replace puts a value in place of one symbol.
func replace(p exact.Poly, symbol int, value exact.Poly) (result exact.Poly) {
	exponent := exact.DegreeIn(p, symbol)
	for _, power := range append(exact.Collect(p, symbol), exact.Slice{}) {
		for ; exponent > power.Exponent; exponent-- {
			result = result.Mul(value)
		}
		result = result.Add(power.Coeff)
	}
	return result
}
