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

// checkStrength looks for equations that an exact result lacks.
func (c *checker) checkStrength(ctx context.Context) error {
	d := c.newDynamics()
	if err := c.checkByElimination(ctx, d); err != nil {
		return err
	}
	if err := c.checkRadical(ctx); err != nil || c.has(Refuted) {
		return err
	}
	if c.options.Degree > 0 {
		return c.checkByDegree(ctx, d, c.options.Degree)
	}
	// Nobody asked for the default degree, so a lower one is better than no verdict.
	degree := 1
	if !d.growsForEver() {
		degree = c.defaultDegree(ctx, d)
	}
	for ; degree > 1; degree -= max(1, degree/4) {
		finished, err := attempt(ctx, math.MaxInt64, func(ctx context.Context) error { return c.checkByDegree(ctx, d, degree) })
		if finished || err != nil {
			return err
		}
	}
	return c.checkByDegree(ctx, d, degree)
}

// checkRadical has the system compute the radicals, except where elimination has
// shown that an ideal is the whole ideal of some states.
func (c *checker) checkRadical(ctx context.Context) error {
	p := c.chartProgram("radical", 0)
	answers := map[int]*query.Answer{}
	for q, ideal := range c.defineIdeals(p) {
		switch {
		case slices.ContainsFunc(c.findings[q], func(f Finding) bool { return f.Check == eliminationCheck && f.Verdict == Confirmed }):
			c.record(q, radicalCheck, Confirmed, "the ideal is the one found by elimination, which is radical", nil)
		case c.sites[q].isBeyondDecomposition():
			c.record(q, radicalCheck, Unchecked, tooHigh, nil)
		default:
			answers[q] = p.Ask(fmt.Sprintf("A member of the radical that location %d lacks.", q+1),
				query.Apply("firstOutside", query.Apply("radicalOf", ideal), ideal))
		}
	}
	if len(answers) == 0 {
		return nil
	}
	finished, err := attempt(ctx, c.patience(math.MaxInt64), func(ctx context.Context) error { return c.system.Evaluate(ctx, p) })
	if err != nil {
		return err
	}
	for q, answer := range answers {
		switch {
		case !finished:
			c.record(q, radicalCheck, Unchecked, outOfTime, nil)
		case len(answer.Row()) > 0:
			c.record(q, radicalCheck, Refuted, "the ideal has a power of the witness, but not the witness", answer.Row())
		default:
			c.record(q, radicalCheck, Confirmed, "the ideal is radical", nil)
		}
	}
	return nil
}

// Why a check was left open.
const (
	outOfTime = "it did not end in the time set aside for it"
	tooHigh   = "the degree of the equations is too high"
)

// recordEverywhere notes why a check was not made.
func (c *checker) recordEverywhere(check, reason string) {
	for q := range c.result.Locations {
		c.record(q, check, Unchecked, reason, nil)
	}
}

// recordSearch notes the outcome of a complete search for missing equations. One
// over too many states finds only true invariants, but may not find them all.
func (c *checker) recordSearch(q int, check, success string, missing []Polynomial) {
	switch {
	case len(missing) > 0 && c.sites[q].Loose:
		c.record(q, check, Unchecked, "the witness is an invariant, and the equations were not shown to imply it", missing)
	case len(missing) > 0:
		c.record(q, check, Refuted, "the witness is an invariant that the equations do not imply", missing)
	case c.automaton.Guarded():
		c.record(q, check, Unchecked, "nothing was found missing, but the search ignores guards", nil)
	case !c.startsAreDense():
		c.record(q, check, Unchecked, "nothing was found missing, but the real initial states were not determined", nil)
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
func (c *checker) checkByDegree(ctx context.Context, d *dynamics, degree int) error {
	if d.growsForEver() {
		c.recordEverywhere(degreeCheck, "a variable depends nonlinearly on itself")
		return nil
	}
	w, ok := d.words(ctx, degree, mostWords)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case !ok && c.options.Degree > 0:
		return fmt.Errorf("a search up to degree %d needs more than %d monomials; ask for a lower degree", degree, mostWords)
	case !ok:
		c.recordEverywhere(degreeCheck, "even the linear invariants need too many monomials")
		return nil
	}
	gap, err := c.countInvariants(ctx, d, w)
	if err != nil {
		return err
	}
	missing := make([][]Polynomial, len(c.result.Locations))
	if gap > 0 {
		if missing, err = c.findMissing(ctx, d, gap); err != nil {
			return err
		}
		// Without a witness the prime was unlucky or the start too large, and the
		// count says nothing of higher degrees.
		degree = gap
	}
	for q := range missing {
		c.recordSearch(q, degreeCheck, fmt.Sprintf("no invariant of degree up to %d is missing", degree), missing[q])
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
	p := c.chartProgram("find-invariants", 0)
	invariants := p.Let("The invariants of each location.", d.invariants(p, w))
	var charted query.List
	for q, site := range c.sites {
		charted = append(charted, query.Apply("pulledBack", query.Apply("partOf", invariants, query.Int(q+1)), query.Polys(site.Inverse)))
	}
	answer := p.AskRows("For each location, an invariant that the claimed equations do not imply.",
		query.Apply("firstOutsideEach", charted, c.defineIdeals(p)), len(c.result.Locations))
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
	if c.isHigh() { // The degree of the result is out of reach.
		wanted = 1
	}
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
			degree = max(degree, queryOf(equation).Degree())
		}
	}
	return degree
}
