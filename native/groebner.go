package native

import (
	"context"
	"fmt"

	"github.com/sourcegraph/conc/iter"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/groebner"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// GroebnerText returns the reduced grevlex basis of an ideal with rational
// coefficients, over the prime field of a characteristic below 2^31. The elements
// are monic, by rising leading monomial, and written out, since a
// [bridge.Polynomial] does not hold residues.
//
// Modulo a prime the basis is proved. In characteristic 0 it is proved if certify
// is set, and otherwise only checked modulo one more prime.
func GroebnerText(ctx context.Context, i bridge.Ideal, characteristic uint32, certify bool) ([]string, error) {
	vars := len(i.Ring.Variables)
	for k, g := range i.Generators {
		if used := exact.Variables(g); !exact.IsRational(g) || len(used) > 0 && used[len(used)-1] >= vars {
			return nil, fmt.Errorf("generator %d is not a rational polynomial in the ring's variables", k+1)
		}
	}
	if characteristic == 0 {
		basis, err := groebner.Rational(ctx, vars, 0, i.Generators, certify)
		return iter.Map(basis, func(g *exact.Poly) string { return i.Ring.Format(*g) }), err
	}
	if characteristic > modular.MaxPrime || !modular.IsPrime(characteristic) {
		return nil, fmt.Errorf("the characteristic %d is not a prime below 2^31", characteristic)
	}
	r := modpoly.Ring{Field: modular.NewField(characteristic), Vars: vars}
	gens := make([]modpoly.Poly, len(i.Generators))
	for k, g := range i.Generators {
		var ok bool
		if gens[k], ok = reduceRational(r, g); !ok {
			return nil, fmt.Errorf("generator %d has a denominator that %d divides", k+1, characteristic)
		}
	}
	basis, err := groebner.Basis(ctx, r, gens)
	return iter.Map(basis, func(g *modpoly.Poly) string { return r.Format(*g, i.Ring.Variables) }), err
}

// reduceRational returns g modulo the ring's prime, or false if a denominator vanishes.
func reduceRational(r modpoly.Ring, g exact.Poly) (modpoly.Poly, bool) {
	terms := exact.Terms(g)
	coeffs, exps := make([]uint32, len(terms)), make([]uint32, len(terms)*r.Vars)
	for k, term := range terms {
		var ok bool
		if coeffs[k], ok = exact.Residue(term.Coeff, r.Field.P, nil, nil); !ok {
			return modpoly.Poly{}, false
		}
		for v, e := range term.Monomial.All() {
			exps[k*r.Vars+v] = uint32(e)
		}
	}
	return r.FromTerms(coeffs, exps), true
}
