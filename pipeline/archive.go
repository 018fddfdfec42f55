package pipeline

import (
	"context"
	"io"
	"path/filepath"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/kyx"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// An Entry is one problem of a KeYmaera X archive. The problem is valid exactly if
// the model that [Entry.Load] returns reaches none of its forbidden states.
type Entry struct {
	Name string

	entry   kyx.Entry
	options LoadOptions
}

// ReadArchive lists the entries of an archive, or those that the option Entry picks.
// A fault in one entry is found only when that is loaded.
func ReadArchive(ctx context.Context, name string, r io.Reader, o LoadOptions) ([]Entry, error) {
	o.Format = "kyx"
	if _, err := o.formatOf(name); err != nil {
		return nil, err
	}
	return interruptibly(ctx, func() ([]Entry, error) {
		data, err := source.ReadAll(name, r)
		if err != nil {
			return nil, err
		}
		file, err := source.NewFile(name, data)
		if err != nil {
			return nil, err
		}
		found, err := kyx.Entries(ctx, file, o.Entry)
		var entries []Entry
		for _, entry := range found {
			entries = append(entries, Entry{Name: entry.Name, entry: entry, options: o})
		}
		return entries, err
	})
}

// Load returns the entry's model. An entry that is no safety problem gives an [*InputError], as a faulty one does.
func (e Entry) Load(ctx context.Context) (*Model, error) {
	return interruptibly(ctx, func() (*Model, error) {
		m, err := e.entry.Read(ctx, e.options.changes())
		if err != nil {
			return nil, err
		}
		return newModel(e.Name, m), nil
	})
}

func (m *Model) entry() kyx.Document {
	return kyx.Document{Name: filepath.Base(m.Name), Automaton: m.Automaton, Template: m.template}
}

// renderEntry writes the model as an entry, with the equations as its annotations.
func renderEntry(_ context.Context, r rendering) ([]byte, error) {
	entry := r.model.entry()
	entry.Numbers, entry.NonZero = r.result.Ring.Numbers, r.result.Assumptions
	for q, location := range r.result.Locations {
		for _, equation := range location.Equations {
			entry.Facts = append(entry.Facts, kyx.Fact{Location: q, Equation: &equation})
		}
	}
	return kyx.Write(entry)
}

// annotatedEntry writes the model as an entry, with the invariants of a proof as its annotations.
func annotatedEntry(m *Model, p *native.Proof) ([]byte, error) {
	entry := m.entry()
	entry.NonZero = p.Assumptions
	for _, d := range p.Decisions {
		if d.Safety == nil {
			continue
		}
		for _, fact := range d.Safety.Invariant {
			entry.Facts = append(entry.Facts, kyx.Fact{Location: fact.Location, AnyOf: fact.AnyOf})
		}
	}
	return kyx.Write(entry)
}
