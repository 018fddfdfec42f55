package exact

// Raise clears the denominators of f and puts variable vars+i for each parameter i.
// No factor is cancelled, so the result vanishes wherever f does.
func Raise(f Poly, vars int) Poly {
	var terms []Term
	tower := TowerOf(f)
	for _, term := range Scale(f, Denominator(f)).terms {
		num, _ := Parts(term.Coeff)
		for _, part := range num.terms {
			raised := Term{Monomial: term.Monomial, Coeff: part.Coeff}
			for symbol, exponent := range part.Monomial.All() {
				if symbol < MaxNumbers {
					raised.Coeff = raised.Coeff.Mul(tower.Number(symbol).Pow(exponent))
				} else {
					raised.Monomial = raised.Monomial.Mul(Power(vars+symbol-MaxNumbers, exponent))
				}
			}
			terms = append(terms, raised)
		}
	}
	return FromTerms(terms)
}

// Lower puts parameter i for each variable vars+i.
func Lower(f Poly, vars int) Poly {
	terms := make([]Term, len(f.terms))
	for i, term := range f.terms {
		terms[i].Coeff = term.Coeff
		for v, exponent := range term.Monomial.All() {
			if v < vars {
				terms[i].Monomial = terms[i].Monomial.Mul(Power(v, exponent))
			} else {
				terms[i].Coeff = terms[i].Coeff.Mul(Param(v - vars).Pow(exponent))
			}
		}
	}
	return FromTerms(terms)
}
