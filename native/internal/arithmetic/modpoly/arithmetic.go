package modpoly

import (
	"context"
	"slices"
)

// Add returns a + b.
func (r Ring) Add(a, b Poly) Poly { return r.addMultiple(a, b, 1) }

// Sub returns a - b.
func (r Ring) Sub(a, b Poly) Poly { return r.addMultiple(a, b, r.Field.Neg(1)) }

// addMultiple returns a + c*b.
func (r Ring) addMultiple(a, b Poly, c uint32) Poly {
	if b.IsZero() {
		return a
	}
	f, n := r.Field, r.Vars
	sum := r.withRoom(a.Len() + b.Len())
	i := 0
	for j, coeff := range b.Coeffs {
		exp := b.Exps[j*n : (j+1)*n]
		coeff = f.Mul(c, coeff)
		for ; i < a.Len(); i++ {
			order := r.Compare(a.Exps[i*n:(i+1)*n], exp)
			if order < 0 {
				break
			}
			if order == 0 {
				coeff = f.Add(coeff, a.Coeffs[i])
				i++
				break
			}
			sum.push(a.Coeffs[i], a.Exps[i*n:(i+1)*n])
		}
		sum.push(coeff, exp)
	}
	return Poly{append(sum.Coeffs, a.Coeffs[i:]...), append(sum.Exps, a.Exps[i*n:]...)}
}

// Scale returns c*a.
func (r Ring) Scale(a Poly, c uint32) Poly {
	if c == 0 {
		return Poly{}
	}
	a.Coeffs = slices.Clone(a.Coeffs)
	r.Field.Scale(a.Coeffs, c)
	return a
}

// Monic returns a divided by its leading coefficient, and 0 for 0.
func (r Ring) Monic(a Poly) Poly {
	if a.IsZero() || a.Coeffs[0] == 1 {
		return a
	}
	return r.Scale(a, r.Field.Inv(a.Coeffs[0]))
}

// Mul returns a * b. No exponent of the product may reach 2^32.
func (r Ring) Mul(a, b Poly) Poly { return r.product(context.Background(), a, b) }

// product returns nothing of use if ctx ends.
func (r Ring) product(ctx context.Context, a, b Poly) Poly {
	if a.Len() > b.Len() {
		a, b = b, a
	}
	switch a.Len() {
	case 0:
		return Poly{}
	case 1:
		return r.shift(r.Scale(b, a.Coeffs[0]), a.Exps)
	}
	sum := newAccumulator(r, a.Len()+b.Len())
	sum.addProduct(ctx, a, b)
	if ctx.Err() != nil {
		return Poly{}
	}
	return r.FromTerms(sum.coeffs, sum.exps)
}

// shift multiplies by a monomial, which keeps the terms in order.
func (r Ring) shift(a Poly, exp []uint32) Poly {
	a.Exps = slices.Clone(a.Exps)
	for v, e := range exp {
		for i := v; e != 0 && i < len(a.Exps); i += r.Vars {
			a.Exps[i] += e
		}
	}
	return a
}

// Derivative returns the partial derivative of a by variable v.
func (r Ring) Derivative(a Poly, v int) Poly {
	var d Poly
	for i, c := range a.Coeffs {
		exp := a.Exp(i)
		if c = r.Field.Mul(c, exp[v]); c != 0 {
			d.push(c, exp)
			d.Exps[len(d.Exps)-r.Vars+v]--
		}
	}
	return d
}

// Eval returns the value of a at a point.
func (r Ring) Eval(a Poly, point []uint32) uint32 {
	f := r.Field
	var sum uint32
	for i, c := range a.Coeffs {
		for v, e := range a.Exp(i) {
			if e == 1 {
				c = f.Mul(c, point[v])
			} else if e > 1 {
				c = f.Mul(c, f.Pow(point[v], uint64(e)))
			}
		}
		sum = f.Add(sum, c)
	}
	return sum
}
