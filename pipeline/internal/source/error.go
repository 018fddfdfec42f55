package source

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// An Error is a fault in an input, with its place and the likely fix.
type Error struct {
	File string
	// Line and Column count from 1, in characters. They are 0 for a fault of the whole file.
	Line, Column int
	// Source is the text of the line.
	Source  string
	Message string
	// Fix is empty if there is nothing to suggest.
	Fix string

	cause error
}

// Unreadable reports a file that could not be opened or read.
func Unreadable(name string, cause error) *Error {
	reason := cause
	if inner := errors.Unwrap(cause); inner != nil {
		reason = inner // a path error would repeat the name
	}
	return &Error{File: name, Message: "cannot read the file: " + reason.Error(), cause: cause}
}

// WithFix adds the likely fix to e, and returns e.
func WithFix(e *Error, format string, args ...any) *Error {
	e.Fix = fmt.Sprintf(format, args...)
	return e
}

// WithCause lets [errors.Is] recognise the kind of fault in e, and returns e.
func WithCause(e *Error, cause error) *Error {
	e.cause = cause
	return e
}

// Within says, at the start of an [Error]'s message, which part of a model it
// is about. Any other error, nil included, is returned as it is.
func Within(part string, err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.Message = "in " + part + ": " + fault.Message
	}
	return err
}

// Unwrap returns the cause, such as the operating system's error for a file that could not be read.
func (e *Error) Unwrap() error { return e.cause }

// Error gives file:line:column and the message, then the line, a caret and the fix.
func (e *Error) Error() string {
	var b strings.Builder
	if e.File != "" {
		b.WriteString(Printable(e.File))
		if e.Line > 0 {
			fmt.Fprintf(&b, ":%d:%d", e.Line, e.Column)
		}
		b.WriteString(": ")
	}
	b.WriteString(Printable(e.Message))
	if e.Line > 0 && strings.TrimSpace(e.Source) != "" {
		before, after := window([]rune(Printable(e.Source)), e.Column-1)
		fmt.Fprintf(&b, "\n  %s%s\n  %s^", before, after, strings.Repeat(" ", cells(before)))
	}
	if e.Fix != "" {
		b.WriteString("\n  fix: " + Printable(e.Fix))
	}
	return b.String()
}

// window splits a line at a column, keeping only what is near it.
func window(line []rune, column int) (before, after string) {
	const left, right = 70, 40
	column = max(0, min(column, len(line)))
	before, after = string(line[max(0, column-left):column]), string(line[column:min(len(line), column+right)])
	if column > left {
		before = "..." + before
	}
	if len(line) > column+right {
		after += "..."
	}
	return before, after
}

// cells returns how wide text is on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Printable replaces, one for one, the characters that a terminal would obey
// rather than show.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
