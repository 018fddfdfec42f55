package realset

import (
	"context"
	"slices"

	"github.com/zariski/zariski/internal/exact"
)

// An inequality says that a value is not negative or, if strict, positive.
type inequality struct {
	value  exact.Poly
	strict bool
}

// inequalities lists those of s, but for 0 >= 0.
func (s Set) inequalities() []inequality {
	var rows []inequality
	for _, f := range s.Positive {
		rows = append(rows, inequality{f, true})
	}
	for _, f := range s.NonNegative {
		if !f.IsZero() {
			rows = append(rows, inequality{f, false})
		}
	}
	return rows
}

func interior(rows []inequality) []inequality {
	strict := slices.Clone(rows)
	for i := range strict {
		strict[i].strict = true
	}
	return strict
}

// isPinned reports whether row i is an equality at every solution.
func isPinned(ctx context.Context, rows []inequality, i int) bool {
	rows = slices.Clone(rows)
	rows[i].strict = true
	return decide(ctx, rows) == infeasible
}

type feasibility int

const (
	feasible feasibility = iota
	infeasible
	undecided
)

// maxRows bounds the growth of Fourier–Motzkin elimination.
const maxRows = 4096

// decide eliminates variables by Fourier and Motzkin's method. It leaves out
// rows that are not linear or whose sign depends on the parameters; what is
// infeasible without them is infeasible with them.
func decide(ctx context.Context, rows []inequality) feasibility {
	outcome := feasible
	for len(rows) > 0 {
		variable := highestVariable(rows)
		var lower, upper, rest []inequality
		for _, row := range rows {
			lead, sign, known := leadingSign(row.value)
			switch {
			case !known || row.value.Degree() > 1:
				outcome = undecided
			case isConstant(row.value):
				if sign < 0 || sign == 0 && row.strict {
					return infeasible
				}
			case lead.Monomial != variable:
				rest = append(rest, row)
			case sign > 0:
				lower = append(lower, inequality{exact.Monic(row.value), row.strict})
			default:
				upper = append(upper, inequality{exact.Monic(row.value).Neg(), row.strict})
			}
		}
		if len(rest)+len(lower)*len(upper) > maxRows || ctx.Err() != nil {
			return undecided
		}
		for _, l := range lower {
			for _, u := range upper {
				rest = append(rest, inequality{l.value.Add(u.value), l.strict || u.strict})
			}
		}
		rows = rest
	}
	return outcome
}

// highestVariable returns the greatest variable of the linear rows, or 1.
func highestVariable(rows []inequality) exact.Monomial {
	var highest exact.Monomial
	for _, row := range rows {
		if row.value.Degree() == 1 && exact.Lead(row.value).Monomial.Compare(highest) > 0 {
			highest = exact.Lead(row.value).Monomial
		}
	}
	return highest
}

func leadingSign(f exact.Poly) (lead exact.Term, sign int, known bool) {
	if f.IsZero() {
		return exact.Term{}, 0, true
	}
	lead = exact.Lead(f)
	sign, known = exact.Sign(lead.Coeff)
	return lead, sign, known
}
