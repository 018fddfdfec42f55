package safety

import (
	"cmp"
	"context"
	"slices"

	"github.com/zariski/zariski/native/internal/dynamics/induction"
	"github.com/zariski/zariski/native/internal/real/decide"
)

// shorten makes a certificate of the facts that some obligations rest on, has it
// checked, and then drops each fact that the checker can do without, the longest first.
func (s *search) shorten(ctx context.Context, goals induction.Verdict) (induction.Certificate, induction.Verdict) {
	uses := map[*induction.Fact][]*induction.Fact{}
	for _, candidates := range s.offered {
		for _, c := range candidates {
			uses[c.Fact] = c.uses
		}
	}
	needed := sources(goals)
	for i := 0; i < len(needed); i++ {
		for _, f := range uses[needed[i]] {
			if !slices.Contains(needed, f) {
				needed = append(needed, f)
			}
		}
	}
	defer func(effort int) { s.prover.Effort = effort }(s.prover.Effort)
	s.prover.Limit = s.prover.Spent() + tidyWork
	facts, verdict := s.checkOnly(ctx, needed)
	slices.SortStableFunc(needed, func(f, g *induction.Fact) int { return cmp.Compare(g.Size(), f.Size()) })
	s.prover.Effort = decide.Quick
	for i := 0; i < len(needed) && verdict.OK() && !s.prover.Exhausted(ctx); i++ {
		fewer := slices.Delete(slices.Clone(needed), i, i+1)
		if shorter, v := s.checkOnly(ctx, fewer); v.OK() {
			facts, verdict, needed, i = shorter, v, fewer, i-1
		}
	}
	return induction.Certificate{Cut: s.cut, Facts: facts}, verdict
}

// checkOnly checks the certificate that has copies of some of the known facts, in their order and groups.
func (s *search) checkOnly(ctx context.Context, chosen []*induction.Fact) ([][]*induction.Fact, induction.Verdict) {
	facts := make([][]*induction.Fact, len(s.known))
	copies := map[*induction.Fact]*induction.Fact{}
	for _, f := range chosen {
		copies[f] = &induction.Fact{Clause: f.Clause, Rule: f.Rule}
	}
	for location, known := range s.known {
		joined := false
		for _, f := range known {
			joined = joined && f.Joined
			if kept := copies[f]; kept != nil {
				for _, cofactor := range f.Cofactors {
					if of := copies[cofactor.Of]; of != nil {
						kept.Cofactors = append(kept.Cofactors, induction.Cofactor{Of: of, By: cofactor.By})
					}
				}
				kept.Joined, joined = joined, true
				facts[location] = append(facts[location], kept)
			}
		}
	}
	return facts, s.checker(facts).Check(ctx)
}
