package lift

// A tower whose Galois group is large splits completely at too few primes to wait for:
// one in n! for a number of degree n. But at one prime in n or more it has some image.
// The images of a coefficient at several such primes are one residue c modulo their
// product M, and the monomials in the numbers are residues b_i. If the coefficient is
// Σ a_i b_i / d, then (a, d) lies in the lattice where Σ a_i b_i = d·c mod M, and once M
// is large it is by far the shortest vector there.

import (
	"context"
	"math/big"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/arithmetic/lattice"
	"github.com/zariski/zariski/native/internal/arithmetic/modular"
)

// spareBits is how far the modulus must exceed the number of vectors as short as the one found.
const spareBits = 16

// splitsOften reports whether the tower splits completely at one of the first few primes.
// A Galois field of degree n does at one prime in n.
func (d Domain) splitsOften(ctx context.Context) bool {
	patience := 16 * d.Numbers.Degree()
	if d.Numbers.Degree() <= 2 {
		return true
	}
	for f := range modular.Primes() {
		if len(d.conjugates(f, true)) > 0 {
			return true
		}
		if patience--; patience == 0 || ctx.Err() != nil {
			break
		}
	}
	return false
}

// recognise returns the entries of a window as polynomials in the numbers, or false
// while one of them has no short vector.
func (l *lifter) recognise(ctx context.Context, w *window) ([]exact.Poly, bool) {
	modulus, monomials, residues := w.remainders.Modulus(), w.monomials.Integers(), w.remainders.Integers()
	values, size := make([]exact.Poly, len(residues)), len(monomials)+1
	if w.vectors == nil {
		w.vectors = map[int][]*big.Int{}
	}
	// The hard entries are mostly at the end.
	for i, residue := range slices.Backward(residues) {
		form := append(slices.Clone(monomials), new(big.Int).Neg(residue))
		vector := w.vectors[i]
		if vector == nil || new(big.Int).Mod(lattice.Dot(vector, form), modulus).Sign() != 0 {
			if vector = shortSolution(ctx, form, modulus); vector == nil {
				return nil, false
			}
			w.vectors[i] = vector
		}
		terms := make([]exact.Term, size-1)
		for j := range terms {
			terms[j] = exact.Term{Monomial: exact.NewMonomial(l.monomials[j]), Coeff: exact.FromRat(new(big.Rat).SetFrac(vector[j], vector[size-1]))}
		}
		values[i] = exact.FromTerms(terms)
	}
	return values, true
}

// shortSolution returns a zero of a linear form, whose first coefficient is 1, that is
// too short to be chance and does not end in 0. It returns nil if it finds none.
func shortSolution(ctx context.Context, form []*big.Int, modulus *big.Int) []*big.Int {
	rows := lattice.Diagonal(len(form), 1)
	rows[0][0].Set(modulus)
	for i := 1; i < len(form); i++ {
		rows[i][0].Neg(form[i])
	}
	last := len(form) - 1
	// A small integer needs no reduction.
	shortest := rows[last]
	if !isShort(shortest, modulus) {
		reduced, err := lattice.LLL(ctx, rows)
		if err != nil {
			return nil
		}
		shortest = reduced[0]
	}
	if shortest[last].Sign() == 0 || !isShort(shortest, modulus) {
		return nil
	}
	return shortest
}

func isShort(v []*big.Int, modulus *big.Int) bool {
	return (slices.MaxFunc(v, (*big.Int).CmpAbs).BitLen()+1)*len(v)+spareBits <= modulus.BitLen()
}
