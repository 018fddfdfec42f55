package model

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/zariski/zariski/bridge"
	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/pipeline/internal/expr"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A term that is no polynomial becomes a parameter if it has no variable, and
// otherwise an input: a hidden variable that may take any value. Each run of the
// file is then a run of the automaton, with the term's true value for the input.

type terms struct {
	// known has what stands for each term, by its key.
	known map[string]exact.Poly
	// inputs has every input, and meanings the term of each that is a function of the state.
	inputs   map[int]bool
	meanings map[int]expr.Unknown
	// words are those of the file, which a made-up name must avoid.
	words, madeUp map[string]bool
}

func newTerms() terms {
	return terms{known: map[string]exact.Poly{}, inputs: map[int]bool{}, meanings: map[int]expr.Unknown{}, madeUp: map[string]bool{}}
}

// AllowInputs lets terms with variables become inputs, each a function of the current state.
// The model's own variables must have been declared before any such term is met.
func (b *Builder) AllowInputs() {
	b.Input = func(u expr.Unknown) (exact.Poly, error) {
		key := u.Key()
		if value, ok := b.terms.known[key]; ok {
			return value, nil
		}
		v, err := b.AddUnknown(u)
		b.terms.known[key], b.terms.meanings[v] = exact.Var(v), u
		return exact.Var(v), err
	}
}

// AddUnknown returns a new input for a term, and warns of it.
func (b *Builder) AddUnknown(u expr.Unknown) (int, error) {
	b.WarnOf("`"+u.Brief()+"`", "not polynomial, so read as an unknown input; equations may be missing")
	v, err := b.AddInput(u.Node, termName(u))
	b.Doubts.unknowns = append(b.Doubts.unknowns, v)
	return v, err
}

// AddInput returns a new input, named after some text. [Builder.Finish] lets it
// take any value at each location that reads it, or whose edges do.
func (b *Builder) AddInput(at source.Place, text string) (int, error) {
	v, err := b.AddVariable(at, b.makeUpName(text))
	b.Hide(v)
	b.terms.inputs[v] = true
	return v, err
}

// FactsOf returns what is known of a term where it is defined. Other gives the value of another unknown by its key, if that is in use.
func (b *Builder) FactsOf(u expr.Unknown, value exact.Poly, other func(key string) (exact.Poly, bool)) ([]bridge.Condition, error) {
	facts, err := b.Definition(u, value, false)
	// Ranges give no equation, and a circle for each angle slows the search for all equations greatly.
	if len(b.claims)+len(b.Options.Claims)+len(b.Automaton.Forbidden) == 0 {
		return facts, err
	}
	facts = append(u.Range(value), facts...)
	if partner, circular := map[string]string{"sin": "cos", "cos": "sin"}[u.Function]; circular {
		if w, ok := other(expr.Unknown{Function: partner, Args: u.Args}.Key()); ok {
			facts = append(facts, bridge.Condition{Value: value.Mul(value).Add(w.Mul(w)).Sub(exact.Const(exact.Int(1)))})
		}
	}
	return facts, err
}

// IsPi reports whether a name is that of π, which it means wherever it is not declared.
func IsPi(name *expr.Node) bool {
	return name.Kind == expr.Name && (name.Text == "pi" || name.Text == "π")
}

// Pi returns the constant for a name that [IsPi].
func (b *Builder) Pi(name *expr.Node) (exact.Poly, error) {
	return b.constant(expr.Unknown{Node: name, Function: "pi"})
}

func (b *Builder) constant(u expr.Unknown) (exact.Poly, error) {
	key := u.Key()
	if value, ok := b.terms.known[key]; ok {
		return value, nil
	}
	name := u.Node.Text
	// The file can have the word pi, as this very constant.
	if _, taken := b.values[name]; taken || u.Function != "pi" || u.Node.File.Name != b.file.Name {
		name = b.makeUpName(termName(u))
	}
	position := len(b.Automaton.Ring.Parameters)
	_, set := b.settings[name]
	value, err := b.AddParameter(u.Node, name)
	if b.terms.known[key] = value; !set {
		b.Doubts.constants = append(b.Doubts.constants, constant{u, position})
		if u.Function == "pi" {
			b.HalfTurn = exact.Param(position)
		}
	}
	return value, err
}

// termName returns the text of a term, with the name of its function first.
func termName(u expr.Unknown) string {
	if u.Function == "pi" || u.Node.Kind == expr.Call && u.Node.Text != "%" && u.Function != "inv" {
		return u.Node.Brief()
	}
	return u.Function + " " + u.Node.Brief()
}

// makeUpName joins the first words of some text into a name that is not in use.
func (b *Builder) makeUpName(text string) string {
	const longEnough = 12
	separates := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if b.terms.words == nil {
		b.terms.words = map[string]bool{}
		for word := range strings.FieldsFuncSeq(b.file.Text, separates) {
			b.terms.words[word] = true
		}
	}
	var words []string
	for word := range strings.FieldsFuncSeq(text, separates) {
		if words = append(words, word); len(strings.Join(words, "_")) >= longEnough {
			break
		}
	}
	stem := strings.Join(words, "_")
	name := expr.Spell(stem)
	for count := 2; ; count++ {
		if _, taken := b.values[name]; !taken && !b.terms.words[name] {
			b.terms.madeUp[name] = true
			return name
		}
		name = expr.Spell(stem + "_" + strconv.Itoa(count))
	}
}

// IsMadeUp reports whether a name is one that was given to an input or a constant.
func (b *Builder) IsMadeUp(name string) bool { return b.terms.madeUp[name] }
