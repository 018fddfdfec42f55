package enclose

import "math"

// Apply encloses the value of a function, named as package expr names it.
func Apply(function string, args []Interval) Interval {
	for _, arg := range args {
		if !arg.Known() {
			return Anything
		}
	}
	switch len(args) {
	case 0:
		if function == "pi" {
			return outwards(math.Pi, math.Pi)
		}
	case 1:
		return unary(function, args[0])
	case 2:
		return binary(function, args[0], args[1])
	}
	return Anything
}

func binary(function string, x, y Interval) Interval {
	switch function {
	case "pow":
		return exp(y.mul(ln(x)))
	case "min":
		return Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)}
	case "max":
		return Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)}
	case "mod":
		if x.Lo >= 0 && y.Lo > 0 {
			return x.add(y.mul(unary("floor", x.div(y))).neg())
		}
	}
	return Anything
}

func unary(function string, x Interval) Interval {
	half, one := Point(0.5), Point(1)
	switch function {
	case "exp":
		return exp(x)
	case "ln":
		return ln(x)
	case "log2":
		return ln(x).div(ln(Point(2)))
	case "log10":
		return ln(x).div(ln(Point(10)))
	case "sqrt":
		return outwards(math.Sqrt(x.Lo), math.Sqrt(x.Hi)) // which IEEE 754 rounds correctly
	case "sin":
		return sin(x)
	case "cos":
		return cos(x)
	case "tan":
		return tan(x)
	case "cot":
		return one.div(tan(x))
	case "sinh":
		return exp(x).add(exp(x.neg()).neg()).mul(half)
	case "cosh":
		return exp(x).add(exp(x.neg())).mul(half)
	case "tanh":
		return one.add(Point(-2).div(exp(x.add(x)).add(one)))
	case "atan":
		return invert(tan, x, math.Atan, math.Pi/2)
	case "asin":
		return invert(sin, x, math.Asin, math.Pi/2)
	case "acos":
		return Apply("pi", nil).mul(half).add(unary("asin", x).neg())
	case "abs":
		return Interval{max(0, x.Lo, -x.Hi), x.size()}
	case "floor":
		return Interval{math.Floor(x.Lo), math.Floor(x.Hi)}
	case "ceil":
		return Interval{math.Ceil(x.Lo), math.Ceil(x.Hi)}
	}
	return Anything
}

// taylor returns the even and the odd part of the series of exp(x) if sign is 1,
// and the cosine and the sine if it is -1. It halves x until it is small, and
// then applies the formulas for a double argument.
func taylor(x Interval, sign float64) (even, odd Interval) {
	const terms, remainder = 20, 1e-18 // at most 2/21!, for |x| <= 1
	if !x.Known() {
		return Anything, Anything
	}
	if x.size() > 1 {
		even, odd = taylor(x.mul(Point(0.5)), sign)
		return even.mul(even).add(odd.mul(odd).mul(Point(sign))), even.mul(odd).mul(Point(2))
	}
	parts := [2]Interval{{-remainder, remainder}, {-remainder, remainder}}
	term := Point(1)
	for k := 0; k <= terms; k++ {
		parts[k%2] = parts[k%2].add(term)
		if term = term.mul(x).div(Point(float64(k + 1))); k%2 == 1 {
			term = term.mul(Point(sign))
		}
	}
	return parts[0], parts[1]
}

func exp(x Interval) Interval {
	if x.Hi < 0 { // where the two parts would cancel
		return Point(1).div(exp(x.neg()))
	}
	even, odd := taylor(x, 1)
	return even.add(odd)
}

func cos(x Interval) Interval { even, _ := taylor(x, -1); return even }
func sin(x Interval) Interval { _, odd := taylor(x, -1); return odd }
func tan(x Interval) Interval { return sin(x).div(cos(x)) }
func ln(x Interval) Interval  { return invert(exp, x, math.Log, math.Inf(1)) }

// invert encloses the inverse of a function that rises between -reach and reach.
func invert(rising func(Interval) Interval, y Interval, guess func(float64) float64, reach float64) Interval {
	const margin = 1e-12
	lo, hi := guess(y.Lo), guess(y.Hi)
	x := Interval{lo - margin*(1+math.Abs(lo)), hi + margin*(1+math.Abs(hi))}
	if x.size() < reach && rising(Point(x.Lo)).Hi <= y.Lo && y.Hi <= rising(Point(x.Hi)).Lo {
		return x
	}
	return Anything
}
