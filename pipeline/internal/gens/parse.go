package gens

import (
	"context"

	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

const example = "matrix [[1, 1], [0, 1]] or flow [[0, -1], [1, 0]]"

// A generator is a square matrix: each of its rows has the entries as arguments.
type generator struct {
	keyword expr.Token
	rows    []*expr.Node
}

// parse returns the parameters, and one or more generators, all of one size.
func parse(ctx context.Context, file *source.File) (parameters []expr.Token, generators []generator, err error) {
	p := expr.NewParser(ctx, file, expr.Dialect{Lines: true})
	for p.MoreStatements() {
		if p.Accept("param") {
			for more := true; more; more = p.Continue(",") {
				parameters = append(parameters, p.Name("a name"))
			}
			p.EndStatement()
			continue
		}
		g := generator{keyword: p.Token}
		if !p.Continue("matrix") && !p.Continue("flow") {
			p.Fail(source.Suggest(p.Token.Errorf("expected `matrix`, `flow` or `param`, found `%s`", p.Token.Brief()),
				p.Token.Text, []string{"matrix", "flow", "param"}, "write "+example))
		}
		g.rows = bracketed(p, func() *expr.Node { return bracketed(p, p.Term) }).Args
		generators = append(generators, g)
		p.Fail(g.checkShape(len(generators[0].rows)))
		p.EndStatement()
	}
	if len(generators) == 0 {
		p.Fail(source.WithFix(file.At(0).Errorf("the file is empty: it has no generators"), "add %s", example))
	}
	return parameters, generators, p.Err()
}

// bracketed reads a list in square brackets, which may end with a comma.
func bracketed(p *expr.Parser, item func() *expr.Node) *expr.Node {
	open := p.Token
	p.ExpectWithFix("[", "write "+example)
	list := &expr.Node{Span: open.Span, Args: []*expr.Node{item()}}
	for p.Accept(",") && !p.Is("]") {
		list.Args = append(list.Args, item())
	}
	if p.Is("[") || p.Is(";") {
		p.Fail(source.WithFix(p.Token.Errorf("expected `,` or `]`, found `%s`", p.Token.Text), "write %s", example))
	}
	p.Close(open, "]")
	return list
}

func (g generator) checkShape(size int) error {
	for _, row := range g.rows {
		if len(row.Args) != len(g.rows) {
			return source.WithFix(row.Errorf("the matrix is not square: its height is %d, and this row's length is %d", len(g.rows), len(row.Args)),
				"put commas between entries, and write decimals with a point")
		}
	}
	if len(g.rows) != size {
		return g.keyword.Errorf("this matrix has size %d, but the first has size %d", len(g.rows), size)
	}
	return nil
}
