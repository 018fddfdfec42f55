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
	defer func(effort int) { s.prover.Effort = effort }(s.prover.Effort)
	s.prover.Effort, s.prover.Reserve, s.prover.Limit = decide.Quick, 0, s.prover.Spent()+tidyWork
	needed := s.support(ctx, goals.Shown)
	s.prover.Effort, s.prover.Limit = decide.Usual, s.prover.Spent()+tidyWork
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

// support returns facts from which some obligations follow, and the obligations of those facts too.
func (s *search) support(ctx context.Context, queue []induction.Obligation) (needed []*induction.Fact) {
	proofs, rank := map[*induction.Fact][]induction.Obligation{}, map[*induction.Fact]int{}
	for location, candidates := range s.offered {
		for _, c := range candidates {
			proofs[c.Fact] = c.shown
		}
		for i, f := range s.known[location] {
			rank[f] = i
		}
	}
	var need func(f *induction.Fact)
	need = func(f *induction.Fact) {
		if f != nil && !slices.Contains(needed, f) {
			needed, queue = append(needed, f), slices.Concat(queue, proofs[f])
			for _, cofactor := range f.Cofactors {
				need(cofactor.Of)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		used := queue[0].Hypotheses
		// The facts that were found last are the least natural, and rest on the most.
		optional := slices.DeleteFunc(slices.Clone(used), func(h induction.Hypothesis) bool { return h.Source == nil || slices.Contains(needed, h.Source) })
		slices.SortStableFunc(optional, func(g, h induction.Hypothesis) int { return cmp.Compare(rank[h.Source], rank[g.Source]) })
		for _, h := range optional {
			if i := slices.Index(used, h); i >= 0 {
				if fewer, ok := s.prover.Entails(ctx, slices.Delete(slices.Clone(used), i, i+1), queue[0].Goal); ok {
					used = fewer
				}
			}
		}
		for _, h := range used {
			need(h.Source)
		}
	}
	return needed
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
