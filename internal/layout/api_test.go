package layout

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add what is newly exported to testdata/api.txt; nothing is ever taken out")

// An api has a line for each thing that a program may rely on.
type api struct {
	lines map[string]bool
	seen  map[*types.Named]bool
	// hidden has the methods that are reached through a type of an internal package.
	hidden []*types.Func
}

// exportedAPI describes the public packages, and whatever can be reached from them.
func exportedAPI(t *testing.T) *api {
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}",
		"./backends/...", "./bridge", "./native", "./pipeline", "./scripts")
	list.Dir = repository
	listing, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	archives := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		name, archive, _ := strings.Cut(strings.TrimSpace(line), " ")
		archives[name] = archive
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(name string) (io.ReadCloser, error) { return os.Open(archives[name]) })
	a := &api{lines: map[string]bool{}, seen: map[*types.Named]bool{}}
	for name := range archives {
		if !strings.HasPrefix(name, module) || isInternal(name) {
			continue
		}
		p, err := loader.Import(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range p.Scope().Names() {
			a.object(p.Scope().Lookup(name))
		}
	}
	return a
}

func isInternal(importPath string) bool { return strings.Contains(importPath, "/internal/") }

func (a *api) add(format string, arguments ...any) { a.lines[fmt.Sprintf(format, arguments...)] = true }

func (a *api) object(o types.Object) {
	if !o.Exported() {
		return
	}
	name := o.Pkg().Name() + "." + o.Name()
	switch o := o.(type) {
	case *types.Const:
		a.add("%s const %s = %s", name, a.describe(o.Type()), o.Val())
	case *types.TypeName:
		if target := a.describe(o.Type()); o.IsAlias() {
			a.add("%s = %s", name, target)
		}
	default:
		a.add("%s %s", name, a.describe(o.Type()))
	}
}

// describe writes a type without the names of arguments, and lists what is in any type of this module that it meets.
func (a *api) describe(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if t.Obj().Pkg() == nil {
			return t.Obj().Name()
		}
		name := path.Base(t.Obj().Pkg().Path()) + "." + t.Obj().Name()
		for argument := range t.TypeArgs().Types() {
			name += "[" + a.describe(argument) + "]"
		}
		// No other module can make the queries that a backend evaluates.
		if from := t.Obj().Pkg().Path(); strings.HasPrefix(from, module) && path.Base(from) != "query" && !a.seen[t] {
			a.seen[t] = true
			a.members(name, t)
		}
		return name
	case *types.Pointer:
		return "*" + a.describe(t.Elem())
	case *types.Slice:
		return "[]" + a.describe(t.Elem())
	case *types.Map:
		return "map[" + a.describe(t.Key()) + "]" + a.describe(t.Elem())
	case *types.Signature:
		return "func" + a.tuple(t.Params(), t.Variadic()) + " " + a.tuple(t.Results(), false)
	default:
		return t.String()
	}
}

func (a *api) tuple(t *types.Tuple, variadic bool) string {
	var parts []string
	for v := range t.Variables() {
		parts = append(parts, a.describe(v.Type()))
	}
	if variadic {
		parts[len(parts)-1] += "..."
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (a *api) members(name string, t *types.Named) {
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		if a.add("%s struct", name); types.Comparable(t) {
			a.add("%s comparable", name)
		}
		for i := range underlying.NumFields() {
			if field := underlying.Field(i); field.Exported() {
				a.add("%s", strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", name, field.Name(), a.describe(field.Type()), underlying.Tag(i))))
			}
		}
	case *types.Interface:
		// One more method would break whoever implements it.
		a.add("%s interface of %d methods", name, underlying.NumMethods())
		for method := range underlying.Methods() {
			a.add("%s.%s %s", name, method.Name(), a.describe(method.Type()))
		}
	default:
		a.add("%s %s", name, a.describe(underlying))
	}
	for method := range t.Methods() {
		if !method.Exported() {
			continue
		}
		a.add("(%s).%s %s", a.describe(method.Signature().Recv().Type()), method.Name(), a.describe(method.Type()))
		if strings.HasSuffix(method.Pkg().Path(), "/internal/exact") {
			a.hidden = append(a.hidden, method)
		}
	}
}

func TestTheAPIKeepsItsPromises(t *testing.T) {
	const record = "testdata/api.txt"
	text, err := os.ReadFile(record)
	if err != nil {
		t.Fatal(err)
	}
	exported := exportedAPI(t)
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range promised {
		if !exported.lines[line] {
			t.Errorf("promised, but gone or changed: %s", line)
		}
		delete(exported.lines, line)
	}
	added := slices.Sorted(maps.Keys(exported.lines))
	if *update {
		all := slices.Sorted(slices.Values(append(promised, added...)))
		if err := os.WriteFile(record, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if len(added) > 0 {
		t.Errorf("these would be promised for good; unexport them, or run the test with -update:\n%s", strings.Join(added, "\n"))
	}
}

// go doc does not follow an alias into an internal package, so the alias's comment must list the methods.
func TestGoDocShowsEveryMethod(t *testing.T) {
	aliases := map[string]string{"Poly": "Polynomial", "Ring": "Ring", "Scalar": "Scalar", "Tower": "Tower"}
	source, err := os.ReadFile(path.Join(repository, "bridge", "ring.go"))
	if err != nil {
		t.Fatal(err)
	}
	methods := exportedAPI(t).hidden
	for _, method := range methods {
		receiver := method.Signature().Recv().Type().String()
		alias := aliases[receiver[strings.LastIndexByte(receiver, '.')+1:]]
		_, comment, _ := strings.Cut(string(source), "// A "+alias+" ")
		if comment, _, _ = strings.Cut(comment, "\ntype "); alias == "" || !strings.Contains(comment, "//\t"+method.Name()+"(") {
			t.Errorf("the documentation of package bridge leaves out %s", method.FullName())
		}
	}
	if len(methods) == 0 {
		t.Error("no method was found")
	}
}
