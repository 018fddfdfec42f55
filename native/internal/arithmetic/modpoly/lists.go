package modpoly

import "context"

// Monomial returns the monic term with some exponents, which it keeps.
func Monomial(exponents []uint32) Poly { return Poly{Coeffs: []uint32{1}, Exps: exponents} }

// Divides reports whether one monomial divides another, in the variables that the first has.
func Divides(a, b []uint32) bool {
	for v, exponent := range a {
		if exponent > b[v] {
			return false
		}
	}
	return true
}

// RenameAll is [Ring.Rename] for each of fs.
func (r Ring) RenameAll(fs []Poly, to []int) []Poly {
	renamed := make([]Poly, len(fs))
	for i, f := range fs {
		renamed[i] = r.Rename(f, to)
	}
	return renamed
}

// SubstituteAll is [Ring.Substitute] for each of fs.
func (r Ring) SubstituteAll(ctx context.Context, fs, images []Poly) (results []Poly, err error) {
	results = make([]Poly, len(fs))
	for i, f := range fs {
		if results[i], err = r.Substitute(ctx, f, images); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// Projective returns the ring with one more variable, the last.
func (r Ring) Projective() Ring {
	r.Vars++
	return r
}

// HomogenizeAll takes polynomials of r to forms of [Ring.Projective].
func (r Ring) HomogenizeAll(fs []Poly) []Poly {
	forms := make([]Poly, len(fs))
	for i, f := range fs {
		forms[i] = r.Projective().Homogenize(f)
	}
	return forms
}

// DehomogenizeAll takes forms of [Ring.Projective] back to r, by setting the last variable to 1.
func (r Ring) DehomogenizeAll(forms []Poly) []Poly {
	to := make([]int, r.Vars+1)
	for v := range to {
		to[v] = v
	}
	to[r.Vars] = -1
	return r.RenameAll(forms, to)
}
