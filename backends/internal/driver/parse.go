package driver

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/internal/query"
)

// Limits on what a backend may print. Brackets enclose only coefficients, and
// powers of numbers are reduced, so real output stays far below both.
const (
	maxNesting     = 16
	maxNumberPower = 1 << 12
)

// A parser reads the expanded polynomials that both systems print. After a
// failure it has no text left, so every loop ends.
type parser struct {
	ctx  context.Context
	ring query.Ring
	text string
	err  error
}

// parseRow reads polynomials separated by commas, and leaves out the zeros.
func parseRow(ctx context.Context, ring query.Ring, text string) ([]exact.Poly, error) {
	p := &parser{ctx: ctx, ring: ring, text: text}
	var row []exact.Poly
	for more := text != ""; more; more = p.take(",") {
		if f := p.sum(0); !f.IsZero() {
			row = append(row, f)
		}
	}
	if p.text != "" {
		p.fail()
	}
	return row, p.err
}

func (p *parser) fail() exact.Poly {
	if p.err == nil {
		p.err = fmt.Errorf("unreadable polynomial at %s", excerpt(p.text))
	}
	p.text = ""
	return exact.Poly{}
}

func (p *parser) take(token string) (found bool) {
	p.text, found = strings.CutPrefix(p.text, token)
	return found
}

func (p *parser) sum(depth int) exact.Poly {
	var terms []exact.Term
	for first := true; ; first = false {
		if err := p.ctx.Err(); err != nil {
			p.err = err
			return p.fail()
		}
		switch {
		case p.take("-"):
			terms = append(terms, exact.Terms(p.product(depth).Neg())...)
		case first || p.take("+"):
			terms = append(terms, exact.Terms(p.product(depth))...)
		default:
			return exact.FromTerms(terms)
		}
	}
}

func (p *parser) product(depth int) exact.Poly {
	f := p.factor(depth)
	for {
		switch {
		case p.take("*"):
			f = f.Mul(p.factor(depth))
		case p.take("/"):
			divisor, ok := exact.Constant(p.factor(depth))
			if !ok || divisor.IsZero() {
				return p.fail()
			}
			f = exact.Scale(f, divisor.Inv())
		default:
			return f
		}
	}
}

func (p *parser) factor(depth int) exact.Poly {
	switch {
	case depth < maxNesting && p.take("("):
		if f := p.sum(depth + 1); p.take(")") {
			return f
		}
	case p.take(string(variableLetter)):
		if v, exponent, ok := p.power(p.ring.Variables); ok {
			exponents := make([]uint32, v+1)
			exponents[v] = uint32(exponent)
			return exact.FromTerms([]exact.Term{{Monomial: exact.NewMonomial(exponents), Coeff: exact.Int(1)}})
		}
	case p.take(string(parameterLetter)):
		if i, exponent, ok := p.power(p.ring.Parameters); ok {
			return exact.Const(exact.Param(i).Pow(exponent))
		}
	case p.take(string(numberLetter)):
		if j, exponent, ok := p.power(p.ring.Numbers.Len()); ok && exponent <= maxNumberPower {
			return exact.Const(p.ring.Numbers.Number(j).Pow(exponent))
		}
	default:
		if n, ok := new(big.Int).SetString(p.digits(), 10); ok {
			return exact.Const(exact.FromBig(n))
		}
	}
	return p.fail()
}

// power reads the rest of one of count generated names, and its exponent.
func (p *parser) power(count int) (index, exponent int, ok bool) {
	number, err := strconv.Atoi(p.digits())
	if err != nil || number < 1 || number > count {
		return 0, 0, false
	}
	if !p.take("^") {
		return number - 1, 1, true
	}
	e, err := strconv.ParseInt(p.digits(), 10, 30)
	return number - 1, int(e), err == nil
}

func (p *parser) digits() string {
	rest := strings.TrimLeft(p.text, "0123456789")
	digits := p.text[:len(p.text)-len(rest)]
	p.text = rest
	return digits
}
