// Package source is what every input language starts from: the text of a file
// however it was saved, places in that text, errors that point at them, and the
// limits on size.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// A File is decoded text with the name under which errors report it.
type File struct {
	Name string
	Text string

	// An excerpt reports its errors in outer, at the offsets that origin gives.
	outer  *File
	origin func(offset int) int
}

// NewFile decodes data as [Decode] does.
func NewFile(name string, data []byte) (*File, error) {
	text, err := Decode(name, data)
	if err != nil {
		return nil, err
	}
	return &File{Name: name, Text: text}, nil
}

// Excerpt returns text that was taken from f, perhaps by undoing escapes. Origin
// maps an offset in text to one in f.
func (f *File) Excerpt(text string, origin func(offset int) int) *File {
	return &File{Name: f.Name, Text: text, outer: f, origin: origin}
}

// Slice returns the excerpt between two byte offsets.
func (f *File) Slice(start, end int) *File {
	return f.Excerpt(f.Text[start:end], func(offset int) int { return start + offset })
}

// At returns the empty span at a byte offset.
func (f *File) At(offset int) Span { return Span{f, offset, offset} }

// Errorf returns an error about the file as a whole.
func (f *File) Errorf(format string, args ...any) *Error {
	return &Error{File: f.Name, Message: fmt.Sprintf(format, args...)}
}

// A Span is the bytes of a file from Start up to End.
type Span struct {
	File       *File
	Start, End int
}

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, last.End} }

// Text returns what the span covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Brief returns the text on one line, cut short enough for a message.
func (s Span) Brief() string { return Brief(s.Text()) }

// Errorf returns an error that points at the start of the span.
func (s Span) Errorf(format string, args ...any) *Error {
	file, offset := s.File, s.Start
	for file.outer != nil {
		file, offset = file.outer, file.origin(offset)
	}
	before := file.Text[:min(offset, len(file.Text))]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	line, _, _ := strings.Cut(file.Text[lineStart:], "\n")
	return &Error{
		File:    file.Name,
		Line:    strings.Count(before, "\n") + 1,
		Column:  utf8.RuneCountInString(before[lineStart:]) + 1,
		Source:  line,
		Message: fmt.Sprintf(format, args...),
	}
}

// Brief puts text on one line and cuts it short enough for a message.
func Brief(text string) string {
	const width = 60
	runes := []rune(strings.Join(strings.Fields(text[:min(len(text), 16*width)]), " "))
	if len(runes) > width {
		return string(runes[:width]) + "..."
	}
	return string(runes)
}

// Line returns the number of the line on which the span starts.
func (s Span) Line() int { return s.Errorf("").Line }
