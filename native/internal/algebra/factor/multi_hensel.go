package factor

import (
	"context"

	"github.com/zariski/zariski/internal/exact"
)

// Move the point of an image to the origin, and grade by the degree in the
// variables other than x. If f = g*h and c is the leading coefficient of f in x,
// then c*f = G*H, where G and H are multiples of g and h that both lead with c.
// In grade k that says
//
//	G_k*H_0 + H_k*G_0 = (c*f)_k - (G_1*H_(k-1) + ... + G_(k-1)*H_1).
//
// The leading terms of G_k and H_k are known from c. As G_0 and H_0 are coprime
// polynomials in x alone, the equation modulo each of them gives the rest.

// A half is one of the two factors being lifted.
type half[P any] struct {
	grades  []P
	top     P // its highest power of x
	inverse P // of the other half's grade 0, modulo its own
}

// lift returns the multiple G of the factor of f whose image is g, where g*h is
// the image of f up to a constant. It returns 0 if there is no such factor.
func (z factoriser[P]) lift(ctx context.Context, im image[P], g, h P) (P, error) {
	var zero P
	f, err := z.translate(ctx, im.f, im.point, 1)
	if err != nil {
		return zero, err
	}
	x := im.x
	lead := z.coefficient(f, x, z.degree(f, x))
	target, depth := z.Mul(lead, f), 0
	for _, m := range z.monomials(f) {
		depth = max(depth, m.Degree()-m.Exponent(x))
	}
	halves, err := z.startHalves(ctx, x, z.grade(lead, x, 0), [2]P{g, h})
	for k := 1; k <= depth && err == nil; k++ {
		err = z.liftGrade(ctx, &halves, z.grade(target, x, k), z.grade(lead, x, k))
	}
	if err != nil {
		return zero, err
	}
	lifted := zero
	for _, part := range halves[0].grades {
		lifted = z.Add(lifted, part)
	}
	if lifted, err = z.translate(ctx, lifted, im.point, -1); err != nil {
		return zero, err
	}
	_, divides, err := z.divide(ctx, z.Mul(z.coefficient(im.f, x, z.degree(f, x)), im.f), lifted)
	if !divides {
		return zero, err
	}
	return lifted, err
}

// startHalves scales the two images to the given leading coefficient.
func (z factoriser[P]) startHalves(ctx context.Context, x int, lead P, images [2]P) (halves [2]half[P], err error) {
	for i, g := range images {
		degree := z.degree(g, x)
		if images[i], _, err = z.divide(ctx, z.Mul(g, lead), z.coefficient(g, x, degree)); err != nil {
			return halves, err
		}
		halves[i] = half[P]{grades: []P{images[i]}, top: z.term(1, exact.Power(x, degree))}
	}
	for i := 0; i < len(halves) && err == nil; i++ {
		halves[i].inverse, err = z.invert(ctx, images[1-i], images[i], x)
	}
	return halves, err
}

// liftGrade extends the halves by one grade, given that grade of their product
// and of their leading coefficient.
func (z factoriser[P]) liftGrade(ctx context.Context, halves *[2]half[P], miss, lead P) error {
	g, h := halves[0].grades, halves[1].grades
	for j := 1; j < len(g) && ctx.Err() == nil; j++ {
		miss = z.Sub(miss, z.Mul(g[j], h[len(g)-j]))
	}
	miss = z.Sub(miss, z.Mul(lead, z.Add(z.Mul(halves[0].top, h[0]), z.Mul(halves[1].top, g[0]))))
	for i, part := range halves {
		reduced, err := z.remainder(ctx, miss, part.grades[0])
		if err != nil {
			return err
		}
		tail, err := z.remainder(ctx, z.Mul(reduced, part.inverse), part.grades[0])
		if err != nil {
			return err
		}
		halves[i].grades = append(part.grades, z.Add(z.Mul(lead, part.top), tail))
	}
	return ctx.Err()
}

// invert returns the inverse of a modulo m, coprime polynomials in x alone.
func (z factoriser[P]) invert(ctx context.Context, a, m P, x int) (P, error) {
	var previous P // m = previous*a and a = current*a, for the a passed in
	current := z.term(1, "")
	for {
		// Monic remainders keep rational coefficients short.
		degree := z.degree(a, x)
		scale, _, err := z.divide(ctx, z.term(1, ""), z.coefficient(a, x, degree))
		if a, current = z.Mul(a, scale), z.Mul(current, scale); degree == 0 || err != nil {
			return current, err
		}
		rest, err := z.remainder(ctx, m, a)
		if err != nil {
			return current, err
		}
		quotient, _, err := z.divide(ctx, z.Sub(m, rest), a)
		if err != nil {
			return current, err
		}
		m, a = a, rest
		previous, current = current, z.Sub(previous, z.Mul(quotient, current))
	}
}

// grade returns the part of f of degree k in the variables other than x.
func (z factoriser[P]) grade(f P, x, k int) P {
	return z.reshape(f, func(m exact.Monomial) (exact.Monomial, bool) { return m, m.Degree()-m.Exponent(x) == k })
}

// translate adds sign*point to the variables of f.
func (z factoriser[P]) translate(ctx context.Context, f P, point []int64, sign int64) (P, error) {
	images := make([]P, len(point))
	for v, c := range point {
		images[v] = z.Add(z.variable(v), z.term(sign*c, ""))
	}
	return z.Substitute(ctx, f, images)
}
