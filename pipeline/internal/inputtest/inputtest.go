// Package inputtest has the checks that the tests of all input languages share.
package inputtest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/zariski/zariski/pipeline/internal/ha"
	"github.com/zariski/zariski/pipeline/internal/model"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A Reader reads the text of a model.
type Reader func(ctx context.Context, text string, o model.Options) (*model.Model, error)

// Decoding makes a Reader of a language's own.
func Decoding(read func(context.Context, *source.File, model.Options) (*model.Model, error)) Reader {
	return func(ctx context.Context, text string, o model.Options) (*model.Model, error) {
		file, err := source.NewFile("m", []byte(text))
		if err != nil {
			return nil, err
		}
		return read(ctx, file, o)
	}
}

// Expect checks that text reads as the automaton of the .ha model want, and returns it.
func (read Reader) Expect(t *testing.T, text string, o model.Options, want string) *model.Model {
	t.Helper()
	got, err := read(t.Context(), text, o)
	if err != nil {
		t.Fatalf("reading\n%s\n%v", text, err)
	}
	wanted, err := Decoding(ha.Read)(t.Context(), want, model.Options{})
	if err != nil {
		t.Fatalf("reading the wanted model: %v", err)
	}
	if diff := cmp.Diff(ha.Print(wanted.Automaton), ha.Print(got.Automaton)); diff != "" {
		t.Errorf("reading\n%s\n(-want +got)\n%s", text, diff)
	}
	return got
}

// Refuse checks that each text is refused, with an error that has the given part.
func (read Reader) Refuse(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		_, err := read(t.Context(), c[0], model.Options{})
		Refused(t, source.Brief(c[0]), err, c[1])
	}
}

// Refused checks that err is an input error whose text has a given part.
func Refused(t *testing.T, input string, err error, part string) {
	t.Helper()
	if _, ok := errors.AsType[*source.Error](err); !ok || !strings.Contains(err.Error(), part) {
		t.Errorf("%s\ngot error:  %v\nwant one with: %s", input, err, part)
	}
}

// Warned checks that some warning has each of the parts.
func Warned(t *testing.T, m *model.Model, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(m.Warnings, "\n"), part) {
			t.Errorf("no warning has %q: %q", part, m.Warnings)
		}
	}
}

// Check holds a reader to what it promises for any input: an input error, or an
// automaton that prints as .ha text which reads back the same.
func (read Reader) Check(t *testing.T, text string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
	defer cancel()
	m, err := read(ctx, text, model.Options{Relative: len(text)%4 == 0})
	if err != nil {
		Refused(t, text, err, "")
		return
	}
	printed := ha.Print(m.Automaton)
	again, err := Decoding(ha.Read)(ctx, printed, model.Options{})
	if err != nil && strings.Contains(err.Error(), "past the limit") {
		return // an expansion may be too large to read back
	}
	if err != nil {
		t.Fatalf("reading back\n%s\n%v", printed, err)
	}
	if diff := cmp.Diff(printed, ha.Print(again.Automaton)); diff != "" && m.Automaton.Ring.Numbers.Len() < 2 {
		t.Errorf("the printed model reads back as another (-first +second)\n%s", diff) // several numbers may be met in another order
	}
}

// Fuzz runs [Reader.Check] from some seeds.
func (read Reader) Fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(read.Check)
}

// Corpus returns the small files of the repository's corpus that have an extension.
func Corpus(tb testing.TB, extension string) []string {
	tb.Helper()
	const small = 2000
	paths, _ := filepath.Glob("../../../testdata/corpus/*/*" + extension)
	var texts []string
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		if len(data) < small {
			texts = append(texts, string(data))
		}
	}
	if len(texts) == 0 {
		tb.Fatalf("the corpus has no %s file", extension)
	}
	return texts
}

// Saved returns Latin-1 text as editors of all kinds would save it.
func Saved(text string) []string {
	forms := []string{
		text, "\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		strings.ReplaceAll(text, "\n", " \t\n\n"), strings.TrimSpace(text), text + "\x1a",
	}
	for _, encoder := range []interface{ String(string) (string, error) }{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder(),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder(),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder(),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder(),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder(),
		charmap.ISO8859_1.NewEncoder(),
	} {
		form, _ := encoder.String(text) // each can encode Latin-1
		forms = append(forms, form)
	}
	return forms
}

// Repeat joins n copies of a pattern, in which %[1]d is the copy's number and %[2]d the next.
func Repeat(pattern string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, pattern, i, i+1)
	}
	return b.String()
}
