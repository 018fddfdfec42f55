package group

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/spectrum"
	"github.com/zariski/zariski/native/internal/arithmetic/lift"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
	"github.com/zariski/zariski/native/internal/arithmetic/modunivariate"
	"github.com/zariski/zariski/native/internal/cache"
	"github.com/zariski/zariski/native/internal/graph"
)

// A Source is an exact matrix, built only if the cache has not met it.
type Source struct {
	Key   cache.Key
	Kind  spectrum.Kind
	Build func(context.Context) (exact.Matrix, error)
}

// eigenvalues is what is known of a matrix before a prime is chosen.
type eigenvalues struct {
	matrix exact.Matrix
	// polynomial has the eigenvalues as its roots. With parameters, they are simple.
	polynomial exact.Poly
	// fixed is nil if the eigenvalues depend on parameters.
	fixed *spectrum.Spectrum
}

func (e *eigenvalues) Bytes() int64 {
	n := int64(len(e.matrix))
	return 96*n*n + 1024
}

func analyse(ctx context.Context, c *cache.Cache, source Source) (*eigenvalues, error) {
	key := cache.Describe("eigenvalues").Include(source.Key).Int(int(source.Kind)).Key()
	return cache.Get(ctx, c, key, func() (*eigenvalues, error) {
		var e eigenvalues
		var err error
		if e.matrix, err = source.Build(ctx); err != nil {
			return nil, err
		}
		if e.polynomial, err = Annihilator(ctx, e.matrix); err != nil {
			return nil, err
		}
		if exact.HasParams(e.polynomial) {
			e.polynomial, err = exact.Squarefree(ctx, e.polynomial)
			return &e, err
		}
		f, err := norm(ctx, e.polynomial)
		if err == nil {
			e.fixed, err = spectrum.Analyse(ctx, source.Kind, [][]*big.Int{f})
		}
		return &e, err
	})
}

// torus returns the torus at a point, on the eigenvalues that are roots of h.
func (e *eigenvalues) torus(ctx context.Context, kind spectrum.Kind, point lift.Point, h modunivariate.Poly) (*spectrum.Torus, error) {
	relations := e.fixed
	if relations == nil {
		fs, err := e.specialisations(ctx, point)
		if err != nil {
			return nil, err
		}
		if relations, err = spectrum.Analyse(ctx, kind, fs); err != nil {
			return nil, err
		}
	}
	torus, err := relations.Torus(ctx, point.Field, h)
	if errors.Is(err, spectrum.ErrBadPrime) {
		return nil, errors.Join(lift.ErrUnlucky, err)
	}
	return torus, err
}

// specialisations fixes the parameters at several integers with the point's
// residues. A relation that holds identically holds at each of them, and each
// further one rules out at least one more that does not.
func (e *eigenvalues) specialisations(ctx context.Context, point lift.Point) ([][]*big.Int, error) {
	if !simpleRoots(point, e.polynomial) {
		return nil, lift.ErrUnlucky
	}
	rng := rand.New(rand.NewPCG(uint64(point.Field.P), 0))
	fs := make([][]*big.Int, e.polynomial.Degree()+1)
	values := make([]exact.Scalar, len(point.Params))
	for j := range fs {
		for i, residue := range point.Params {
			values[i] = exact.Int(int64(residue) + int64(point.Field.P)*rng.Int64N(1<<8))
		}
		var err error
		// No denominator vanishes here, since none does mod p.
		fs[j], err = norm(ctx, exact.MapCoefficients(e.polynomial, func(s exact.Scalar) exact.Scalar {
			s, _ = exact.SubstituteParams(s, values)
			return s
		}))
		if err != nil {
			return nil, err
		}
	}
	return fs, nil
}

func simpleRoots(point lift.Point, f exact.Poly) bool {
	sparse, ok := point.Poly(modpoly.Ring{Field: point.Field, Vars: 1}, f)
	if !ok || sparse.Degree() != f.Degree() {
		return false
	}
	dense := make(modunivariate.Poly, f.Degree()+1)
	for k, c := range sparse.Coeffs {
		dense[sparse.Exps[k]] = c
	}
	return modunivariate.Ring{Field: point.Field}.IsSquarefree(dense)
}

// Annihilator returns a monic polynomial in variable 0 whose roots are a matrix's
// eigenvalues. It works on the diagonal blocks of the triangular form, which keeps
// sparse matrices cheap and parameters in constant terms out of the way.
func Annihilator(ctx context.Context, m exact.Matrix) (exact.Poly, error) {
	product, seen := exact.Const(exact.Int(1)), map[string]bool{}
	for _, block := range diagonalBlocks(m) {
		f, err := charPoly(ctx, block)
		if err != nil {
			return exact.Poly{}, err
		}
		if key := exact.Key(f); !seen[key] {
			seen[key], product = true, product.Mul(exact.Primitive(f))
		}
	}
	return exact.Monic(product), nil
}

func diagonalBlocks(m exact.Matrix) []exact.Matrix {
	support := make(graph.Graph, len(m))
	for i, row := range m {
		for j, entry := range row {
			if !entry.IsZero() {
				support[i] = append(support[i], j)
			}
		}
	}
	component, _ := support.Components()
	var blocks []exact.Matrix
	for i, c := range component {
		for len(blocks) <= c {
			blocks = append(blocks, nil)
		}
		var row []exact.Scalar
		for j, entry := range m[i] {
			if component[j] == c {
				row = append(row, entry)
			}
		}
		blocks[c] = append(blocks[c], row)
	}
	return blocks
}

// Blocks up to this size are quicker in exact arithmetic than by primes.
const smallBlock = 4

func charPoly(ctx context.Context, m exact.Matrix) (exact.Poly, error) {
	if len(m) <= smallBlock {
		return m.CharPoly(ctx)
	}
	rational := make([][]*big.Rat, len(m))
	for i, row := range m {
		for _, entry := range row {
			r, ok := entry.Rat()
			if !ok {
				return m.CharPoly(ctx)
			}
			rational[i] = append(rational[i], r)
		}
	}
	coefficients, err := spectrum.CharPoly(ctx, rational)
	if err != nil {
		return exact.Poly{}, err
	}
	terms := make([]exact.Term, len(coefficients))
	for e, c := range coefficients {
		terms[e] = exact.Term{Monomial: exact.Power(0, e), Coeff: exact.FromBig(c)}
	}
	return exact.Monic(exact.FromTerms(terms)), nil
}

// norm returns an integer multiple of a polynomial that has no parameters: the
// characteristic polynomial of x acting on K[x]/f as a space over Q.
func norm(ctx context.Context, f exact.Poly) ([]*big.Int, error) {
	degree := f.Degree()
	if exact.IsRational(f) {
		integral, coefficients := exact.Primitive(f), make([]*big.Int, degree+1)
		for e := range coefficients {
			r, _ := exact.Coefficient(integral, exact.Power(0, e)).Rat()
			coefficients[e] = r.Num()
		}
		return coefficients, nil
	}
	f = exact.Monic(f)
	basis := numberBasis(exact.TowerOf(f))
	action := make([][]*big.Rat, degree*len(basis))
	for e := range degree {
		for b, number := range basis {
			row := make([]*big.Rat, 0, len(action))
			for to := range degree {
				var entry exact.Scalar
				if e+1 == degree {
					entry = exact.Coefficient(f, exact.Power(0, to)).Mul(number.Coeff).Neg()
				} else if to == e+1 {
					entry = number.Coeff
				}
				row = append(row, coordinates(entry, basis)...)
			}
			action[e*len(basis)+b] = row
		}
	}
	return spectrum.CharPoly(ctx, action)
}

// numberBasis returns a basis of a tower over Q: monomials in its numbers, with their values.
func numberBasis(tower *exact.Tower) []exact.Term {
	basis := []exact.Term{{Coeff: exact.Int(1)}}
	for j := range tower.Len() {
		lower := basis
		for e := 1; e < exact.DegreeIn(tower.MinimalPolynomial(j), j); e++ {
			for _, b := range lower {
				basis = append(basis, exact.Term{Monomial: b.Monomial.Mul(exact.Power(j, e)), Coeff: b.Coeff.Mul(tower.Number(j).Pow(e))})
			}
		}
	}
	return basis
}

func coordinates(s exact.Scalar, basis []exact.Term) []*big.Rat {
	numerator, denominator := exact.Parts(s)
	divisor, _ := exact.Constant(denominator)
	values := make([]*big.Rat, len(basis))
	for i, b := range basis {
		values[i], _ = exact.Coefficient(numerator, b.Monomial).Div(divisor).Rat()
	}
	return values
}
