package sdp

import (
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/real/work"
)

// The program is to maximise the last of the free numbers u, subject to
// A(X) + B·u = b with X positive semidefinite. Its dual has S = -A*(y) positive
// semidefinite and Bᵀ·y = c, where c is -1 at the margin and otherwise 0. The method
// follows the central path X·S = μ·I from an infeasible start, with Mehrotra's
// predictor and corrector, and X·S linearised as it stands and then symmetrised.

const (
	maxIterations = 50
	// maxUnknowns bounds the memory for Newton's equations.
	maxUnknowns = 3000
	// flopsPerStep converts multiplications and additions to steps.
	flopsPerStep = 10
)

type program struct {
	meter  *work.Meter
	blocks []Block
	free   [][]Entry
	trace  float64
	// The unknowns of Newton's equations are y and, from firstFree, u.
	right, signs []float64
	firstFree    int

	iterate
}

// An iterate is a point or a direction. The places of y that stand for u are not used.
type iterate struct {
	x, s []Matrix
	y, u []float64
}

// optimise reports whether it ends at a feasible point with a margin above the floor.
func (q *program) optimise(floor float64) bool {
	order := 0
	for _, b := range q.blocks {
		order += b.Size
	}
	for _, b := range q.blocks {
		q.x, q.s = append(q.x, identity(b.Size, 2*q.trace/float64(order))), append(q.s, identity(b.Size, 1/float64(order)))
	}
	q.y, q.u = make([]float64, len(q.right)), make([]float64, len(q.free))
	scale := q.trace / float64(order)
	var best iterate
	for range maxIterations {
		residual := q.residual(q.iterate)
		margin, gap := q.u[len(q.u)-1], innerProduct(q.x, q.s)
		primal, dual := 0.0, 0.0
		for i, r := range residual {
			if q.signs[i] > 0 {
				primal = max(primal, math.Abs(r)/scale)
			} else {
				dual = max(dual, math.Abs(r))
			}
		}
		if dual < 1e-9 && -dot(q.right, q.y)+gap < floor {
			return false
		}
		if primal < 1e-7 {
			best = q.iterate
		} else if best.x != nil || math.IsNaN(primal) {
			break
		}
		if primal < 1e-11 && dual < 1e-6 && gap < 0.05*math.Abs(margin) || primal < 1e-7 && gap < 1e-11*scale || !q.advance(residual, gap/float64(order)) {
			break
		}
	}
	q.iterate = best
	return best.x != nil && best.u[len(best.u)-1] > floor
}

func innerProduct(a, b []Matrix) float64 {
	sum := 0.0
	for k := range a {
		sum += dot(a[k].data, b[k].data)
	}
	return sum
}

// residual returns b - A(X) - B·u, with c - Bᵀ·y in the places of u.
func (q *program) residual(at iterate) []float64 {
	r := slices.Clone(q.right)
	r[q.firstFree+len(q.free)-1] = -1
	q.subtract(r, at)
	return r
}

func (q *program) subtract(r []float64, at iterate) {
	for k, b := range q.blocks {
		q.meter.Spend(len(b.Entries) / 2)
		for _, e := range b.Entries {
			r[e.Equation] -= e.Value * at.x[k].data[e.I*b.Size+e.J]
		}
	}
	for j, column := range q.free {
		for _, e := range column {
			r[e.Equation] -= e.Value * at.u[j]
			r[q.firstFree+j] -= e.Value * at.y[e.Equation]
		}
	}
}

// adjoint returns A*(y) for one block.
func adjoint(b Block, y []float64) Matrix {
	m := newMatrix(b.Size)
	for _, e := range b.Entries {
		m.data[e.I*b.Size+e.J] += e.Value * y[e.Equation]
	}
	return m
}

// advance takes one step, unless rounding errors have spoilt the iterate.
func (q *program) advance(residual []float64, mu float64) bool {
	inverses := make([]Matrix, len(q.blocks))
	for k, s := range q.s {
		q.meter.Spend(300 + s.Size*s.Size*(20*s.Size+150)/flopsPerStep)
		var ok bool
		if inverses[k], ok = s.inverse(); !ok {
			return false
		}
	}
	system := q.newtonMatrix(inverses)
	predictor := q.direction(system, inverses, residual, 0, nil)
	primal, dual := stepLength(q.x, predictor.x), stepLength(q.s, predictor.s)
	ahead := q.moved(predictor, primal, dual)
	ratio := innerProduct(ahead.x, ahead.s) / innerProduct(q.x, q.s)
	corrector := q.direction(system, inverses, residual, mu*min(1, max(0.02, ratio*ratio)), &predictor)
	primal, dual = stepLength(q.x, corrector.x), stepLength(q.s, corrector.s)
	q.iterate = q.moved(corrector, primal, dual)
	return primal+dual > 0.01
}

// newtonMatrix factors the matrix with entries tr(A_i·X·A_j·S⁻¹), bordered by B.
func (q *program) newtonMatrix(inverses []Matrix) Matrix {
	q.meter.Spend(len(q.right) * len(q.right) / 4)
	system := newMatrix(len(q.right))
	for k, b := range q.blocks {
		n, entries := b.Size, b.Entries
		product, line := newMatrix(n), make([]float64, n)
		for end := 0; end < len(entries); {
			equation, lines := entries[end].Equation, 0
			clear(product.data)
			for end < len(entries) && entries[end].Equation == equation {
				clear(line)
				i := entries[end].I
				for ; end < len(entries) && entries[end].Equation == equation && entries[end].I == i; end++ {
					addScaled(line, inverses[k].Row(entries[end].J), entries[end].Value)
				}
				for r, c := range q.x[k].Row(i) {
					addScaled(product.Row(r), line, c)
				}
				lines++
			}
			q.meter.Spend((lines*n*(n+6) + 3*end) / flopsPerStep)
			row := system.Row(equation)
			for _, e := range entries[:end] {
				row[e.Equation] += e.Value * product.data[e.I*n+e.J]
			}
		}
	}
	for j, column := range q.free {
		for _, e := range column {
			system.Row(max(e.Equation, q.firstFree+j))[min(e.Equation, q.firstFree+j)] += e.Value
		}
	}
	system.factorIndefinite(q.meter, q.signs)
	return system
}

// direction heads for X·S = μ·I, allowing for the product of a predictor's parts if there is one.
func (q *program) direction(system Matrix, inverses []Matrix, residual []float64, mu float64, predictor *iterate) iterate {
	d := iterate{y: make([]float64, len(q.y)), u: make([]float64, len(q.u))}
	for k, b := range q.blocks {
		ds := newMatrix(b.Size).plus(q.s[k], -1).plus(adjoint(b, q.y), -1)
		product := q.x[k].mul(ds)
		if predictor != nil {
			product = product.plus(predictor.x[k].mul(predictor.s[k]), 1)
		}
		d.x = append(d.x, identity(b.Size, mu).plus(product, -1).mul(inverses[k]).plus(q.x[k], -1))
		d.s = append(d.s, ds)
	}
	// The second pass removes most of the rounding error of the first.
	for range 2 {
		change := slices.Clone(residual)
		q.subtract(change, d)
		q.meter.Spend(len(change) * len(change) / flopsPerStep)
		system.solveFactored(change)
		addScaled(d.y, change, 1)
		addScaled(d.u, change[q.firstFree:], 1)
		for k, b := range q.blocks {
			a := adjoint(b, change)
			d.s[k], d.x[k] = d.s[k].plus(a, -1), d.x[k].plus(q.x[k].mul(a).mul(inverses[k]), 1)
		}
	}
	for _, x := range d.x {
		x.symmetrise()
	}
	return d
}

// stepLength returns a length, at most one, that keeps some matrices safely positive definite.
func stepLength(from, direction []Matrix) float64 {
	const caution = 0.92
	length := 1 / caution
	for k := range from {
		for !from[k].plus(direction[k], length).cholesky() {
			if length *= 0.85; length < 1e-4 {
				return 0
			}
		}
	}
	return caution * length
}

func (q *program) moved(d iterate, primal, dual float64) iterate {
	next := iterate{y: slices.Clone(q.y), u: slices.Clone(q.u)}
	for k := range q.blocks {
		next.x, next.s = append(next.x, q.x[k].plus(d.x[k], primal)), append(next.s, q.s[k].plus(d.s[k], dual))
	}
	addScaled(next.u, d.u, primal)
	addScaled(next.y, d.y, dual)
	return next
}
