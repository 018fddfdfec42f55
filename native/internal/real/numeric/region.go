package numeric

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/zariski/zariski/native/internal/real/formula"
	"github.com/zariski/zariski/native/internal/real/work"
)

const (
	// noise is the part of the size of its terms below which a value counts as zero.
	noise = 1e-12
	// maxNewton bounds the steps from one start.
	maxNewton = 30
)

// A Region is a formula in floating point.
type Region struct {
	// Variables gives the formula's variable for each coordinate.
	Variables []int
	meter     *work.Meter
	root      *node
}

// A node is a formula with what was last computed of it. An atom is oriented so that it does not ask for Negative alone.
type node struct {
	poly  Poly
	steps int
	signs formula.Signs
	or    bool
	parts []*node

	value, size, slope float64
	gradient           []float64
	// distance estimates how far the nearest solution is. It is zero at a solution.
	distance float64
}

// NewRegion rounds f. The variables are rising, and include those of f.
func NewRegion(m *work.Meter, f formula.Formula, variables []int) *Region {
	var compile func(f formula.Formula) *node
	compile = func(f formula.Formula) *node {
		n := &node{or: f.Or}
		if f.IsAtom() {
			m.Spend(f.Poly.Size * (30 + f.Poly.Degree()))
			value, signs := f.Oriented()
			n.poly, n.signs, n.gradient = Compile(value, variables), signs, make([]float64, len(variables))
			n.steps = 2*n.poly.Steps() + len(variables)/2
		}
		for _, part := range f.Parts {
			n.parts = append(n.parts, compile(part))
		}
		return n
	}
	return &Region{variables, m, compile(f)}
}

// measure evaluates a node. With closed set, strict inequalities are taken as weak.
func (r *Region) measure(n *node, x []float64, closed bool) float64 {
	n.distance = 0
	if n.poly == nil {
		if n.or {
			n.distance = math.Inf(1)
		}
		for _, part := range n.parts {
			if d := r.measure(part, x, closed); n.or {
				n.distance = min(n.distance, d)
			} else {
				n.distance += d
			}
		}
		return n.distance
	}
	r.meter.Spend(n.steps)
	n.value, n.size = n.poly.Value(x)
	n.poly.Gradient(x, n.gradient)
	n.slope = norm(n.gradient) + 1e-100
	for i := range n.gradient {
		n.gradient[i] /= n.slope
	}
	sign := formula.Zero
	switch {
	case n.value > noise*n.size:
		sign = formula.Positive
	case !(n.value >= -noise*n.size):
		sign = formula.Negative
	}
	if !sign.Within(n.signs) && (sign != formula.Zero || !closed) {
		n.distance = (math.Abs(n.value)+noise*n.size)/n.slope + 1e-100
	}
	return n.distance
}

// atoms appends those that matter at the last point measured: of each disjunction, the nearest part.
func (n *node) atoms(list []*node) []*node {
	if n.poly != nil {
		return append(list, n)
	}
	for _, part := range n.parts {
		if !n.or {
			list = part.atoms(list)
		} else if part.distance == n.distance {
			return part.atoms(list)
		}
	}
	return list
}

// planes linearises the atoms. An inequality is asked to hold by a margin, or by what it has if that is less.
func (r *Region) planes(margin float64) []plane {
	var planes []plane
	for _, a := range r.root.atoms(nil) {
		p := plane{a.gradient, -a.value / a.slope, a.signs == formula.Zero}
		switch {
		case a.signs == formula.NonZero && a.distance == 0:
			continue
		case p.equation:
		case a.distance > 0 && margin > 0:
			p.distance += margin*a.distance + 100*noise*a.size/a.slope + 1e-9*margin
		default:
			p.distance *= 1 - margin
		}
		planes = append(planes, p)
	}
	return planes
}

// descend moves x towards the region by Newton's method, and returns the distance
// that is left. With a margin of zero it heads for the closure.
func (r *Region) descend(x []float64, margin float64) float64 {
	best, stalled := math.Inf(1), 0
	for i := 0; ; i++ {
		distance := r.measure(r.root, x, margin == 0)
		if stalled++; distance < 0.9*best {
			best, stalled = distance, 0
		}
		if !(distance > 0) || i == maxNewton || stalled > 3 {
			return distance
		}
		step := shortestStep(r.meter, r.planes(margin), len(x))
		addScaled(x, step, min(1, (20*distance+1e-6)/norm(step), 100*(1+norm(x))/norm(step)))
	}
}

// start draws a point at one of several scales.
func (r *Region) start(random *rand.Rand) []float64 {
	scales := [...]float64{1, 1, 1, 3, 3, 0.2, 10, 100}
	x, scale, mixed := make([]float64, len(r.Variables)), scales[random.IntN(len(scales))], random.IntN(3) == 0
	for i := range x {
		if mixed {
			scale = scales[random.IntN(len(scales))]
		}
		x[i] = scale * random.NormFloat64()
	}
	return x
}

// Sample makes one attempt to find a point in the region or very near it.
func (r *Region) Sample(random *rand.Rand) (x []float64, inside, near bool) {
	x = r.start(random)
	distance := r.descend(x, 0.05+0.3*random.Float64())
	finite := norm(x) < 1e100
	return x, finite && distance == 0, finite && distance < 1e-6
}

// Contains reports whether x seems to be in the region.
func (r *Region) Contains(x []float64) bool { return r.measure(r.root, x, false) == 0 }

// Dependent returns coordinates that the equations at x determine from the others, by elimination with pivoting.
func (r *Region) Dependent(x []float64) []int {
	r.measure(r.root, x, false)
	var rows [][]float64
	var pivots []int
	for _, a := range r.root.atoms(nil) {
		if a.signs != formula.Zero {
			continue
		}
		row := slices.Clone(a.gradient)
		for i, earlier := range rows {
			addScaled(row, earlier, -row[pivots[i]]/earlier[pivots[i]])
		}
		pivot, best := 0, 0.0
		for j, c := range row {
			// A coordinate that enters linearly gets a rational value.
			if !a.poly.curvedIn(j) {
				c *= 100
			}
			if math.Abs(c) > best {
				pivot, best = j, math.Abs(c)
			}
		}
		if math.Abs(row[pivot]) > 1e-7 {
			rows, pivots = append(rows, row), append(pivots, pivot)
		}
	}
	return pivots
}
