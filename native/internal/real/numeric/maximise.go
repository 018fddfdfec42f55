package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// maxAscent bounds the steps of one climb.
	maxAscent = 200
	// far is the distance at which a climb that still gains is taken to go on for ever.
	far = 1e7
)

// Climb makes one attempt to maximise f on the closure of the region, by steps
// along the gradient that are projected back. It returns +Inf if f seems unbounded.
func (r *Region) Climb(f Poly, random *rand.Rand) (value float64, found bool) {
	x := r.start(random)
	if !(r.descend(x, 0) < 1e-9) {
		return 0, false
	}
	value, _ = f.Value(x)
	horizon, lastGain := far*(1+norm(x)), 0.0
	gradient := make([]float64, len(x))
	for i, length := 0, 0.5; i < maxAscent && length > 1e-8*(1+norm(x)); i++ {
		r.meter.Spend(2 * f.Steps())
		r.measure(r.root, x, true)
		f.Gradient(x, gradient)
		scale := length / (norm(gradient) + 1e-100)
		planes := r.planes(0)
		for j := range planes {
			planes[j].distance -= scale * dot(planes[j].normal, gradient)
		}
		step := shortestStep(r.meter, planes, len(x))
		addScaled(step, gradient, scale)
		promised := dot(step, gradient)
		next := slices.Clone(x)
		addScaled(next, step, 1)
		inside := r.descend(next, 0) < 1e-10*(1+norm(next))
		higher, size := f.Value(next)
		if inside && math.Abs(promised) <= noise*size && norm(step) < 1e-6*length {
			return max(value, higher), true
		}
		if !inside || !(higher > value) {
			length /= 4
			continue
		}
		if lastGain = higher - value; lastGain > promised/2 {
			length *= 3
		} else if lastGain < promised/4 {
			length /= 2
		}
		if x, value = next, higher; norm(x) > horizon {
			break
		}
	}
	if lastGain > 1e-4*(1+math.Abs(value)) && norm(x) > 1e-5*horizon {
		return math.Inf(1), true
	}
	return value, true
}
