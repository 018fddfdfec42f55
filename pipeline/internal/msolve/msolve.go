// Package msolve reads polynomial systems in the input format of msolve: a line of
// variables, a line with the characteristic, and polynomials with commas between.
package msolve

import (
	"context"
	"math/big"
	"strconv"
	"strings"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// systemSize bounds the memory of a system, in which every term has an exponent
// for every variable.
var systemSize = source.Limit{Name: "system size", Max: 100_000_000, Unit: "terms times variables"}

// A System has rational generators, whose denominators its characteristic does not divide.
type System struct {
	Ideal          bridge.Ideal
	Characteristic uint32 // 0, or a prime below 2^31
}

type reader struct {
	*expr.Parser
	system    System
	variables map[string]int
	size      int
}

// Read parses a system. An error is a [*source.Error], or else the context's.
func Read(ctx context.Context, file *source.File, factor exact.Factorer) (System, error) {
	r := reader{Parser: expr.NewParser(ctx, file, expr.Dialect{Indexed: true}), variables: map[string]int{}}
	r.readVariables()
	r.readCharacteristic()
	evaluator := expr.NewEvaluator(ctx, &r.system.Ideal.Ring, factor)
	for {
		r.readPolynomial(evaluator)
		if !r.Accept(",") || r.Token.Kind == expr.EOF {
			break
		}
	}
	if r.Token.Kind != expr.EOF {
		r.Fail(source.WithFix(r.Token.Errorf("unexpected `%s`", r.Token.Brief()),
			"write * in every product, and a comma between polynomials"))
	}
	return r.system, r.Err()
}

func (r *reader) readVariables() {
	ring := &r.system.Ideal.Ring
	for more := true; more; more = r.Accept(",") {
		name := r.Name("a variable")
		if r.Err() != nil {
			return
		}
		if _, repeated := r.variables[name.Text]; repeated {
			r.Fail(source.WithFix(name.Errorf("the variable `%s` is listed twice", name.Brief()), "remove one"))
		}
		r.variables[name.Text] = len(ring.Variables)
		ring.Variables = append(ring.Variables, name.Text)
		r.Fail(source.Variables.Check(name, len(ring.Variables)))
	}
}

func (r *reader) readCharacteristic() {
	const fix = "the second line is 0 for the rationals, or a prime below 2^31 such as 65521"
	if r.Err() != nil {
		return
	}
	startsLine := r.atLineStart()
	number := r.Next()
	if number.Kind != expr.Number || !startsLine || !r.atLineStart() {
		r.Fail(source.WithFix(number.Errorf("expected the characteristic, on a line of its own"), fix))
		return
	}
	p, err := strconv.ParseUint(number.Text, 10, 31)
	if err != nil || p != 0 && !new(big.Int).SetUint64(p).ProbablyPrime(0) {
		r.Fail(source.WithFix(number.Errorf("the characteristic %s is not a prime below 2^31", number.Brief()), fix))
	}
	r.system.Characteristic = uint32(p)
}

func (r *reader) atLineStart() bool {
	return r.Token.Kind == expr.EOF || strings.Contains(r.Previous.File.Text[r.Previous.End:r.Token.Start], "\n")
}

func (r *reader) readPolynomial(evaluator *expr.Evaluator) {
	tree := r.Term()
	if r.Err() != nil {
		return
	}
	for node := range tree.All() {
		if node.Kind == expr.Call || node.Kind == expr.Primed {
			r.Fail(source.WithFix(node.Errorf("`%s` is not a polynomial with rational coefficients", node.Brief()),
				"use only numbers, variables, brackets and + - * / ^"))
			return
		}
	}
	f, err := evaluator.Polynomial(tree, r.variable)
	if err == nil {
		err = r.check(tree, f)
	}
	r.Fail(err)
	r.system.Ideal.Generators = append(r.system.Ideal.Generators, f)
}

func (r *reader) variable(name *expr.Node) (exact.Poly, error) {
	v, ok := r.variables[name.Text]
	if !ok {
		return exact.Poly{}, source.Suggest(name.Errorf("unknown variable `%s`", name.Brief()),
			name.Text, r.system.Ideal.Ring.Variables, "add it to the first line")
	}
	return exact.Var(v), nil
}

func (r *reader) check(tree *expr.Node, f exact.Poly) error {
	if !exact.IsRational(f) {
		return tree.Errorf("a coefficient of this polynomial is not rational")
	}
	if p := r.system.Characteristic; p != 0 {
		for _, term := range exact.Terms(f) {
			if _, ok := exact.Residue(term.Coeff, p, nil, nil); !ok {
				return source.WithFix(tree.Errorf("the coefficient %s divides by zero modulo %d", source.Brief(term.Coeff.Key()), p),
					"clear the denominators, or choose another characteristic")
			}
		}
	}
	r.size += len(exact.Terms(f)) * len(r.variables)
	return systemSize.Check(tree, r.size)
}
