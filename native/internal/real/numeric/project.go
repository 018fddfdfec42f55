package numeric

import (
	"math"
	"slices"

	"github.com/zariski/zariski/native/internal/real/work"
)

// damping keeps the equations of dependent or contradictory planes solvable.
const damping = 1e-10

// A plane asks of a step d that normal·d be at least, or else exactly, some distance. The normal has length one.
type plane struct {
	normal   []float64
	distance float64
	equation bool
}

// shortestStep returns about the shortest step that meets some planes, by an active set of multipliers.
func shortestStep(m *work.Meter, planes []plane, dimension int) []float64 {
	var active []plane
	for _, p := range planes {
		if p.equation {
			active = append(active, p)
		}
	}
	step := make([]float64, dimension)
	for range 2*dimension + 2 {
		m.Spend(10 + (len(planes)+len(active)*len(active))*(dimension+4)/6)
		y := multipliers(active)
		leaving := -1
		for i, p := range active {
			if !p.equation && y[i] < 0 && (leaving < 0 || y[i] < y[leaving]) {
				leaving = i
			}
		}
		if leaving >= 0 {
			active = slices.Delete(active, leaving, leaving+1)
			continue
		}
		clear(step)
		for i, p := range active {
			addScaled(step, p.normal, y[i])
		}
		entering, worst := -1, 1e-6*norm(step)
		for i, p := range planes {
			if short := p.distance - dot(p.normal, step); !p.equation && short > worst {
				entering, worst = i, short
			}
		}
		if entering < 0 || len(active) > dimension {
			break
		}
		active = append(active, planes[entering])
	}
	return step
}

// multipliers returns the combination of the normals that lies on all the planes, by Cholesky's method.
func multipliers(planes []plane) []float64 {
	n := len(planes)
	memory := make([]float64, n*n+n)
	y, lower := memory[:n], memory[n:]
	for i, p := range planes {
		row := lower[i*n : i*n+i+1]
		for j := range i {
			row[j] = (dot(p.normal, planes[j].normal) - dot(row[:j], lower[j*n:])) / lower[j*n+j]
		}
		row[i] = math.Sqrt(max(0, 1-dot(row[:i], row)) + damping)
		y[i] = (p.distance - dot(row[:i], y)) / row[i]
	}
	for i := n - 1; i >= 0; i-- {
		y[i] /= lower[i*n+i]
		addScaled(y[:i], lower[i*n:i*n+i], -y[i])
	}
	return y
}
