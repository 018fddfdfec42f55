package pipeline

import (
	"context"
	"io"

	"github.com/zariski/zariski/native"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/msolve"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// GroebnerOptions say how to compute a Gröbner basis.
type GroebnerOptions struct {
	// Certify proves a basis over Q, which is otherwise only checked modulo one
	// more prime. A basis modulo a prime is always proved.
	Certify bool
	// Input, if it is not nil, is read in place of the file, whose path then only
	// names it in messages.
	Input io.Reader
}

// Groebner returns the reduced grevlex basis of a system in msolve's format, as
// monic polynomials by rising leading monomial. A fault in the file is an [*InputError].
func Groebner(ctx context.Context, path string, o GroebnerOptions) ([]string, error) {
	read := source.ReadFile
	if o.Input != nil {
		read = func(name string) ([]byte, error) { return source.ReadAll(name, o.Input) }
	}
	data, err := read(path)
	if err != nil {
		return nil, err
	}
	file, err := source.NewFile(path, data)
	if err != nil {
		return nil, err
	}
	system, err := msolve.Read(ctx, file, model.Factor)
	if err != nil {
		return nil, err
	}
	return native.GroebnerText(ctx, system.Ideal, system.Characteristic, o.Certify)
}
