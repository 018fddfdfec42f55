package bridge

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// The cost of the search by degree is cubic in the number of words.
const (
	// routineWords are searched whatever the degree of the result.
	routineWords = 130
	// affordableWords may be spent on passing the degree of the result or, if
	// elimination has not settled the matter, on reaching thoroughDegree.
	affordableWords = 520
	thoroughDegree  = 8
	// affordableDegree bounds the search in few variables, where it is densest.
	affordableDegree = 20
	// mostWords is the limit even for a degree that was asked for.
	mostWords = 20000
)

const uncertainStart = "nothing was found missing, but the real initial states were not determined"

// checkStrength looks for equations that an exact result lacks.
func (c *checker) checkStrength(ctx context.Context) error {
	if c.automaton.Guarded() {
		c.recordEverywhere("degree", "the model has guards, so no search shows that nothing is missing")
		return nil
	}
	d := c.newDynamics()
	if err := c.checkByElimination(ctx, d); err != nil || c.has(Refuted) {
		return err
	}
	return c.checkByDegree(ctx, d)
}

// recordEverywhere notes why a check was not made.
func (c *checker) recordEverywhere(check, reason string) {
	for q := range c.result.Locations {
		c.record(q, check, Unchecked, reason, nil)
	}
}

// recordSearch notes the outcome of a complete search for missing equations. One
// from too large a start finds only true invariants, but may not find them all.
func (c *checker) recordSearch(q int, check, success string, missing []Polynomial) {
	switch {
	case len(missing) > 0:
		c.record(q, check, Refuted, "the witness is an invariant that the equations do not imply", missing)
	case !c.startsAreDense():
		c.record(q, check, Unchecked, uncertainStart, nil)
	default:
		c.record(q, check, Confirmed, success, nil)
	}
}

// checkByDegree finds all invariants up to a degree.
//
// It counts them first, mod a prime and at one value of the parameters. Ranks
// can only fall there, so the count is an upper bound; and the result is known
// to hold, so its own count is a lower bound. If the two meet, nothing is
// missing. If not, the search is repeated exactly, which gives the witness.
func (c *checker) checkByDegree(ctx context.Context, d *dynamics) error {
	degree := c.options.Degree
	if degree == 0 {
		degree = c.defaultDegree(ctx, d)
	}
	w, ok := d.words(ctx, degree, mostWords)
	if !ok && c.options.Degree > 0 && ctx.Err() == nil {
		return fmt.Errorf("a search up to degree %d needs more than %d monomials; ask for a lower degree", degree, mostWords)
	}
	if !ok {
		c.recordEverywhere("degree", "even the linear invariants need too many monomials")
		return ctx.Err()
	}
	gaps, err := c.countInvariants(ctx, d, w)
	if err != nil {
		return err
	}
	missing := make([][]Polynomial, len(c.result.Locations))
	if gaps > 0 {
		if missing, err = c.findMissing(ctx, d, gaps); err != nil {
			return err
		}
		if len(slices.Concat(missing...)) > 0 {
			degree = gaps
		} else if missing, err = c.findMissing(ctx, d, degree); err != nil { // The prime was unlucky.
			return err
		}
	}
	for q := range missing {
		c.recordSearch(q, "degree", fmt.Sprintf("no invariant of degree up to %d is missing", degree), missing[q])
	}
	return nil
}

// modularProgram starts a program mod a prime, and returns the image of d there.
func (c *checker) modularProgram(title string, d *dynamics) (*query.Program, *dynamics) {
	p := c.newProgram(title, 0)
	image, prime := d.modular()
	p.Ring.Parameters, p.Ring.Characteristic = 0, prime
	return p, image
}

// countInvariants returns the lowest degree in which the result may lack one, or 0.
func (c *checker) countInvariants(ctx context.Context, d *dynamics, w words) (int, error) {
	p, image := c.modularProgram("count-invariants", d)
	answer := p.AskRows("For each location, the words that are independent on its states.",
		query.Apply("independentWords", image.forms(p, w)), len(d.moves))
	if err := c.system.Evaluate(ctx, p); err != nil {
		return 0, err
	}
	lowest := 0
	for q, basis := range c.bases {
		places, err := query.Ints(answer.Rows[q])
		if err != nil {
			return 0, err
		}
		if gap := firstGap(w, basis, places, d.ring.Numbers.Degree()); gap > 0 && (lowest == 0 || gap < lowest) {
			lowest = gap
		}
	}
	return lowest, nil
}

// firstGap returns the lowest positive degree up to which not as many words are
// independent on the states as modulo a Gröbner basis, or 0. Each monomial
// stands for width words, and places counts words from 1.
func firstGap(w words, basis []Polynomial, places []int, width int) int {
	slices.Sort(places)
	standard := 0
	for i, monomial := range w.monomials[:w.bounded] {
		if !slices.ContainsFunc(basis, func(f Polynomial) bool { return exact.Lead(f).Monomial.Divides(monomial) }) {
			standard += width
		}
		endsDegree := i+1 == w.bounded || w.monomials[i+1].Degree() > monomial.Degree()
		if independent, _ := slices.BinarySearch(places, (i+1)*width+1); endsDegree && independent != standard {
			return max(monomial.Degree(), 1)
		}
	}
	return 0
}

// findMissing returns, for each location, an invariant up to a degree that the
// result does not imply, if there is one.
func (c *checker) findMissing(ctx context.Context, d *dynamics, degree int) ([][]Polynomial, error) {
	w, ok := d.words(ctx, degree, mostWords)
	if !ok { // The count has used as many words, so only ctx can have failed.
		return nil, ctx.Err()
	}
	if missing, err := c.liftMissing(ctx, d, w); missing != nil || err != nil {
		return missing, err
	}
	p := c.newProgram("find-invariants", 0)
	invariants := p.Let("The invariants of each location.", d.invariants(p, w))
	answer := p.AskRows("For each location, an invariant that the claimed equations do not imply.",
		query.Apply("firstOutsideEach", invariants, c.defineIdeals(p)), len(c.result.Locations))
	err := c.system.Evaluate(ctx, p)
	return answer.Rows, err
}

func (c *checker) defaultDegree(ctx context.Context, d *dynamics) int {
	// Each move costs a matrix product for each word; a few moves count as one.
	crowding := math.Cbrt(max(1, float64(len(slices.Concat(d.moves...)))/4))
	highest := func(limit, ceiling int) int {
		degree := 1
		for ; degree < ceiling; degree++ {
			if _, ok := d.words(ctx, degree+1, int(float64(limit)/crowding)); !ok {
				break
			}
		}
		return degree
	}
	wanted := min(c.resultDegree()+1, affordableDegree)
	if c.has(Unchecked) {
		wanted = max(wanted, thoroughDegree)
	}
	return max(highest(routineWords, affordableDegree), highest(affordableWords, wanted))
}

// resultDegree bounds the degree of the result's equations and, once they are
// known, of its Gröbner bases.
func (c *checker) resultDegree() int {
	degree := 1
	for _, f := range slices.Concat(c.bases...) {
		degree = max(degree, f.Degree())
	}
	for _, location := range c.result.Locations {
		for _, equation := range location.Equations {
			inner := 1
			for _, coordinate := range equation.Coordinates {
				inner = max(inner, coordinate.Degree())
			}
			degree = max(degree, inner*equation.Value.Degree())
		}
	}
	return degree
}
