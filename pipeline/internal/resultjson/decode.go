package resultjson

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// Decode reads a result of the automaton, in any encoding that a model may have.
// Names may come in any order, equations may have two sides, and unknown fields
// are ignored. Nothing is checked but the form: the equations may be false.
//
// A result of a loop program with no "exit" was written before the code after the last
// loop was read. If it is exact, solve gives the locations of that code; otherwise they have no equations.
func Decode(ctx context.Context, data []byte, s Subject, factor exact.Factorer, solve func() (*bridge.Result, error)) (*bridge.Result, error) {
	a := s.Automaton
	text, err := source.Decode("result", data)
	if err != nil {
		return nil, err
	}
	var doc document
	if err := json.Unmarshal([]byte(text), &doc); err != nil {
		return nil, explain(text, err)
	}
	doc.addHidden(a)
	if err := doc.checkHeader(a.Ring); err != nil {
		return nil, err
	}
	if s.Exit && doc.Exit == nil {
		if err := doc.addExit(s, solve); err != nil {
			return nil, err
		}
	}
	locations, err := doc.inOrderOf(a)
	if err != nil {
		return nil, err
	}
	d := decoder{automaton: a, ring: a.Ring, factor: factor}
	result := &bridge.Result{Status: doc.Status, Notes: doc.Notes, Interrupted: doc.Interrupted, Degree: doc.Degree}
	if result.Observed, err = positions(doc.Observed, a.Ring.Variables); err != nil {
		return nil, err
	}
	d.observed = result.Observed
	for i, text := range doc.Assumptions {
		f, err := d.polynomial(ctx, nil, text)
		if err != nil {
			return nil, fmt.Errorf("assumption %d: %w", i+1, err)
		}
		result.Assumptions = append(result.Assumptions, f)
	}
	for _, l := range locations {
		invariant, err := d.invariant(ctx, l)
		if err != nil {
			return nil, fmt.Errorf("location %q: %w", l.Name, err)
		}
		result.Locations = append(result.Locations, invariant)
	}
	result.Ring = d.ring
	return result, nil
}

// positions finds the observed variables, in rising order.
func positions(observed, variables []string) (found []int, _ error) {
	for _, name := range observed {
		v := slices.Index(variables, name)
		if v < 0 {
			return nil, fmt.Errorf("the model has no variable %q", name)
		}
		found = append(found, v)
	}
	slices.Sort(found)
	return slices.Compact(found), nil
}

// explain puts an error of package json in the terms of the file.
func explain(text string, err error) error {
	line := func(offset int64) int { return 1 + strings.Count(text[:min(int(offset), len(text))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not JSON (%w); a result is the output of solve --format json", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: a result has no %s here", line(wrong.Offset), wrong.Value)
	}
	return err
}

// addHidden completes a result that lists only the observed variables, as one may that was saved before the reader added others.
func (doc *document) addHidden(a *bridge.Automaton) {
	var observed []string
	for _, v := range a.Observed {
		observed = append(observed, a.Ring.Variables[v])
	}
	if doc.Observed == nil && doc.Variables != nil && observed != nil && sameNames(doc.Variables, observed) {
		doc.Variables, doc.Observed = a.Ring.Variables, observed
	}
}

func (doc *document) checkHeader(ring bridge.Ring) error {
	switch {
	case doc.Format != version:
		return fmt.Errorf(`the field "format" must be %d`, version)
	case doc.Status != bridge.Exact && doc.Status != bridge.Sound:
		return fmt.Errorf("the status is %q, but must be %q or %q", doc.Status, bridge.Exact, bridge.Sound)
	case !sameNames(doc.Variables, ring.Variables):
		return fmt.Errorf("the result has the variables %q, but the model has %q", doc.Variables, ring.Variables)
	case !sameNames(doc.Parameters, ring.Parameters):
		return fmt.Errorf("the result has the parameters %q, but the model has %q; give the same --set and --relative as for solve",
			doc.Parameters, ring.Parameters)
	}
	return nil
}

// sameNames accepts a list that was left out.
func sameNames(given, want []string) bool {
	return given == nil || slices.Equal(slices.Sorted(slices.Values(given)), slices.Sorted(slices.Values(want)))
}

func (doc *document) all() []location {
	all := slices.Concat(doc.Locations, doc.Auxiliary)
	if doc.Exit != nil {
		all = append(all, *doc.Exit)
	}
	return all
}

// addExit adds the locations after the shown ones that the document does not have.
func (doc *document) addExit(s Subject, solve func() (*bridge.Result, error)) (err error) {
	var solved *bridge.Result
	if doc.Status == bridge.Exact {
		if solved, err = solve(); err != nil {
			return err
		}
		doc.Status = solved.Status
	}
	given := doc.all()
	for q := s.Shown; q < len(s.Locations); q++ {
		added := location{Name: s.Locations[q].Name, variety: encodeVariety(s.Ring, bridge.Variety{Dimension: len(s.Ring.Variables)})}
		if solved != nil {
			added.variety = encodeVariety(solved.Ring, solved.Locations[q].Variety)
		}
		if !slices.ContainsFunc(given, func(l location) bool { return l.Name == added.Name }) {
			doc.Auxiliary = append(doc.Auxiliary, added)
		}
	}
	return nil
}

// inOrderOf returns the document's entry for each location of the automaton.
func (doc *document) inOrderOf(a *bridge.Automaton) ([]location, error) {
	position := make(map[string]int, len(a.Locations))
	for i, l := range a.Locations {
		position[l.Name] = i
	}
	ordered := make([]location, len(a.Locations))
	seen := make([]bool, len(a.Locations))
	for _, l := range doc.all() {
		i, known := position[l.Name]
		if !known {
			return nil, fmt.Errorf("the model has no location %q", l.Name)
		}
		if seen[i] {
			return nil, fmt.Errorf("the location %q is given twice", l.Name)
		}
		ordered[i], seen[i] = l, true
	}
	if i := slices.Index(seen, false); i >= 0 {
		return nil, fmt.Errorf("the result leaves out the location %q", a.Locations[i].Name)
	}
	return ordered, nil
}

// A decoder parses equations in a ring that grows by the algebraic numbers in them.
type decoder struct {
	automaton *bridge.Automaton
	observed  []int
	ring      bridge.Ring
	factor    exact.Factorer
}

func (d *decoder) invariant(ctx context.Context, l location) (bridge.Invariant, error) {
	whole, err := d.variety(ctx, l.variety)
	if err != nil {
		return bridge.Invariant{}, err
	}
	invariant := bridge.Invariant{Name: l.Name, Variety: whole}
	for i, v := range l.Components {
		component, err := d.variety(ctx, v)
		if err != nil {
			return bridge.Invariant{}, fmt.Errorf("component %d: %w", i+1, err)
		}
		invariant.Components = append(invariant.Components, component)
	}
	if invariant.Closure, err = d.closure(ctx, l.Closure); err != nil {
		return bridge.Invariant{}, fmt.Errorf("closure: %w", err)
	}
	return invariant, nil
}

// polynomial reads an expression in the parameters and some variables.
func (d *decoder) polynomial(ctx context.Context, variables []string, text string) (exact.Poly, error) {
	ring := d.ring
	ring.Variables = variables
	n, err := expr.Parse(ctx, &source.File{Text: text}, expr.Dialect{})
	if err != nil {
		return exact.Poly{}, err
	}
	f, err := expr.NewEvaluator(ctx, &ring, d.factor).Polynomial(n, func(name *expr.Node) (exact.Poly, error) {
		if v := slices.Index(ring.Variables, name.Text); v >= 0 {
			return exact.Var(v), nil
		} else if p := slices.Index(ring.Parameters, name.Text); p >= 0 {
			return exact.Const(exact.Param(p)), nil
		}
		return exact.Poly{}, name.Errorf("%s has no meaning here", name.Brief())
	})
	d.ring.Numbers = ring.Numbers
	return f, err
}

func (d *decoder) variety(ctx context.Context, v variety) (bridge.Variety, error) {
	if v.Dimension == nil || v.Equations == nil {
		return bridge.Variety{}, errors.New(`the fields "dimension" and "equations" are both needed`)
	}
	decoded := bridge.Variety{Dimension: *v.Dimension}
	for i, text := range v.Equations {
		equation, err := expr.ParseEquation(ctx, &d.ring, text, d.factor)
		if err != nil {
			return bridge.Variety{}, fmt.Errorf("equation %d: %w", i+1, err)
		}
		decoded.Equations = append(decoded.Equations, equation)
	}
	return decoded, nil
}
