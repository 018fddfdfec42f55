package modpoly

import "strconv"

// Format writes a as a model would, with the coefficients of least absolute value.
func (r Ring) Format(a Poly, names []string) string {
	if a.IsZero() {
		return "0"
	}
	const typicalTerm = 32 // bytes
	text := make([]byte, 0, typicalTerm*a.Len())
	for i, c := range a.Coeffs {
		switch negative := c > r.Field.P/2; {
		case negative && i == 0:
			text, c = append(text, '-'), r.Field.Neg(c)
		case negative:
			text, c = append(text, " - "...), r.Field.Neg(c)
		case i > 0:
			text = append(text, " + "...)
		}
		text = appendTerm(text, c, a.Exps[i*r.Vars:(i+1)*r.Vars], names)
	}
	return string(text)
}

func appendTerm(text []byte, c uint32, exp []uint32, names []string) []byte {
	if c != 1 || degree(exp) == 0 {
		text = append(strconv.AppendUint(text, uint64(c), 10), '*')
	}
	for v, e := range exp {
		if e == 0 {
			continue
		}
		text = append(text, names[v]...)
		if e > 1 {
			text = strconv.AppendUint(append(text, '^'), uint64(e), 10)
		}
		text = append(text, '*')
	}
	return text[:len(text)-1]
}
