package modpoly

// Dense lists the coefficients of a polynomial in the variable v alone, from
// the constant upwards.
func (a Poly) Dense(v int) []uint32 {
	coeffs := make([]uint32, a.Degree()+1)
	for i, c := range a.Coeffs {
		coeffs[a.Exp(i)[v]] = c
	}
	return coeffs
}

// FromDense returns the polynomial in the variable v with the given
// coefficients, from the constant upwards.
func (r Ring) FromDense(coeffs []uint32, v int) Poly {
	exps := make([]uint32, len(coeffs)*r.Vars)
	for e := range coeffs {
		exps[e*r.Vars+v] = uint32(e)
	}
	return r.FromTerms(coeffs, exps)
}
