package spaceex

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A product is a location of the whole network.
type product struct {
	// locations has the position of each base instance's location.
	locations []int
	jumps     []jump
	// index is the product's position in the automaton.
	index int
	// outputs has the variables that the invariant defines from the others.
	outputs model.Definitions
	// free is set for the variables that may take any value while time passes.
	free []bool
}

// A jump is transitions that happen together.
type jump struct {
	moves  []move
	target *product
}

type move struct {
	base int
	*transition
}

type explorer struct {
	*reader
	found map[string]*product
	jumps int
	work  int // entries of tuples, written or read
}

// explore finds the products that transitions lead to from the starts, whatever
// their guards, and puts them in the order of the file.
func (r *reader) explore(starts []stateSet) error {
	x := &explorer{reader: r, found: map[string]*product{}}
	for _, start := range starts {
		if err := x.visitAll(start); err != nil {
			return err
		}
	}
	if len(r.products) == 0 { // the initial set is empty, but an automaton needs a location
		if _, err := x.visit(make([]int, len(r.bases))); err != nil {
			return err
		}
	}
	for i := 0; i < len(r.products); i++ {
		if err := x.follow(r.products[i]); err != nil {
			return err
		}
	}
	slices.SortFunc(r.products, func(a, b *product) int { return slices.Compare(a.locations, b.locations) })
	for i, p := range r.products {
		p.index = i
	}
	r.warnOfUnreached()
	return nil
}

func (x *explorer) visitAll(start stateSet) error {
	allowed := make([][]int, len(x.bases))
	for base, in := range x.bases {
		for l := range in.locations {
			if start.allows(base, l) {
				allowed[base] = append(allowed[base], l)
			}
		}
	}
	for locations := range combinations(allowed) {
		if _, err := x.visit(locations); err != nil {
			return err
		}
	}
	return nil
}

func (x *explorer) visit(locations []int) (*product, error) {
	var key []byte
	for _, l := range locations {
		key = binary.AppendUvarint(key, uint64(l))
	}
	p := x.found[string(key)]
	if p == nil {
		p = &product{locations: locations}
		x.found[string(key)], x.products = p, append(x.products, p)
	}
	const entriesPerUpdate = 2
	x.work += len(locations)
	return p, cmp.Or(source.Locations.Check(x.file, len(x.products)), source.ModelSize.Check(x.file, x.work/entriesPerUpdate), x.ctx.Err())
}

func (x *explorer) follow(p *product) error {
	for base, in := range x.bases {
		for _, t := range in.locations[p.locations[base]].transitions {
			for moves := range combinations(x.partners(p, move{base, t})) {
				locations := slices.Clone(p.locations)
				for _, m := range moves {
					locations[m.base] = m.target
				}
				target, err := x.visit(locations)
				x.jumps++
				if err := cmp.Or(err, source.Edges.Check(x.file, x.jumps)); err != nil {
					return err
				}
				p.jumps = append(p.jumps, jump{moves, target})
			}
		}
	}
	return nil
}

// partners returns the moves open to each instance that must jump along with the
// first. Only the first instance to declare a label leads, so that each jump is found once.
func (x *explorer) partners(p *product, first move) [][]move {
	choices := [][]move{{first}}
	if first.label == "" {
		return choices
	}
	label := x.bases[first.base].symbols[first.label]
	if label.users[0] != first.base {
		return [][]move{nil}
	}
	for _, base := range label.users[1:] {
		in := x.bases[base]
		var moves []move
		for _, t := range in.locations[p.locations[base]].transitions {
			if t.label != "" && in.symbols[t.label] == label {
				moves = append(moves, move{base, t})
			}
		}
		choices = append(choices, moves)
	}
	return choices
}

// combinations yields, in new slices, each way to take one item from every list.
func combinations[T any](lists [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		if slices.ContainsFunc(lists, func(list []T) bool { return len(list) == 0 }) {
			return
		}
		digits := make([]int, len(lists))
		for carry := false; !carry; {
			chosen := make([]T, len(lists))
			carry = true
			for i, list := range slices.Backward(lists) {
				if chosen[i] = list[digits[i]]; carry {
					digits[i] = (digits[i] + 1) % len(list)
					carry = digits[i] == 0
				}
			}
			if !yield(chosen) {
				return
			}
		}
	}
}

// name joins the locations of the instances that have more than one.
func (r *reader) name(p *product) string {
	var names []string
	for base, in := range r.bases {
		if len(in.locations) > 1 {
			names = append(names, in.locations[p.locations[base]].name)
		}
	}
	name := cmp.Or(strings.Join(names, "~"), r.bases[0].locations[0].name)
	unique := name
	for r.names[unique]++; r.names[unique] > 1; r.names[unique]++ {
		unique = fmt.Sprint(unique, "_", r.names[unique])
	}
	if unique != name {
		r.Warn("two locations are named %s; the later is called %s", name, unique)
	}
	return unique
}

func (r *reader) warnOfUnreached() {
	var names []string
	for base, in := range r.bases {
		reached := make([]bool, len(in.locations))
		for _, p := range r.products {
			reached[p.locations[base]] = true
		}
		for i, l := range in.locations {
			if !reached[i] {
				names = append(names, in.qualify(l.name))
			}
		}
	}
	if len(names) > 0 {
		r.Warn("left out, because no transition leads there from an initial location: %s", model.List(names))
	}
}
