package spaceex

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/zariski/zariski/pipeline/internal/lazy"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// An element is a node of the document. Unlike the structs of encoding/xml, it
// remembers where it and its text came from.
type element struct {
	source.Span
	name       string
	attributes []xml.Attr
	children   []*element
	// chunks are the element's own text, without that of its children.
	chunks []chunk
}

type chunk struct {
	text string
	raw  source.Span
}

var declaredEncoding = lazy.Regexp(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// decodeXML heeds the declared code page only for bytes that are not UTF-8,
// because editors save files again without changing the declaration.
func decodeXML(name string, data []byte) (*source.File, error) {
	if match := declaredEncoding().FindSubmatch(data); match != nil && !utf8.Valid(data) {
		for _, encoding := range charmap.All {
			page, ok := encoding.(*charmap.Charmap)
			if ok && page != charmap.ISO8859_1 && strings.EqualFold(strings.ReplaceAll(page.String(), " ", "-"), string(match[1])) {
				data, _ = page.NewDecoder().Bytes(data) // a code page decodes every byte
			}
		}
	}
	return source.NewFile(name, data)
}

// parseXML returns the root element.
func parseXML(ctx context.Context, file *source.File) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	document := &element{}
	open := []*element{document}
	for elements := 0; ctx.Err() == nil; {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		span := source.Span{File: file, Start: start, End: int(decoder.InputOffset())}
		if errors.Is(err, io.EOF) {
			return document.root(file)
		}
		if err != nil {
			return nil, syntaxError(file.At(max(0, span.End-1)), err)
		}
		switch top := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			elements++
			child := &element{Span: span, name: token.Name.Local, attributes: token.Attr}
			top.children, open = append(top.children, child), append(open, child)
		case xml.EndElement:
			top.End, open = span.End, open[:len(open)-1]
		case xml.CharData:
			top.chunks = append(top.chunks, chunk{string(token), span})
		}
		if err := cmp.Or(source.Nesting.Check(span, len(open)), source.Elements.Check(span, elements)); err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

func syntaxError(at source.Span, err error) error {
	reason := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		reason = syntax.Msg
	}
	return source.WithFix(at.Errorf("the XML is not well formed: %s", source.Brief(reason)),
		"check that tags match, and write &amp; for & and &lt; for < in expressions")
}

func (e *element) root(file *source.File) (*element, error) {
	switch {
	case len(e.children) == 0:
		return nil, file.At(0).Errorf("the file is empty or has no XML element")
	case e.children[0].name != "sspaceex":
		return nil, e.children[0].Errorf("this is not a SpaceEx model: its root is <%s>, not <sspaceex>", source.Brief(e.children[0].name))
	case len(e.children) > 1:
		return nil, e.children[1].Errorf("there is more XML after </sspaceex>")
	}
	return e.children[0], nil
}

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// flag returns the value of a Boolean attribute.
func (e *element) flag(name string, absent bool) bool {
	if value := e.attribute(name); value != "" {
		return strings.EqualFold(value, "true") || value == "1"
	}
	return absent
}

// required returns the value of an attribute that must be there.
func (e *element) required(name string) (string, error) {
	value := e.attribute(name)
	if value == "" {
		return "", e.Errorf("this <%s> has no %s", e.name, name)
	}
	return value, nil
}

func (e *element) all(name string) []*element {
	return slices.DeleteFunc(slices.Clone(e.children), func(child *element) bool { return child.name != name })
}

// text returns the element's own text, whose errors point into the document.
func (e *element) text() *source.File {
	var text strings.Builder
	for _, c := range e.chunks {
		text.WriteString(c.text)
	}
	return e.File.Excerpt(text.String(), func(offset int) int {
		for i, c := range e.chunks {
			if offset < len(c.text) || i == len(e.chunks)-1 {
				return c.origin(offset)
			}
			offset -= len(c.text)
		}
		return e.Start
	})
}

// origin maps an offset in the text to one in the document, where an entity stands for one character.
func (c chunk) origin(offset int) int {
	const cdata = "<![CDATA["
	raw := c.raw.Text()
	if strings.HasPrefix(raw, cdata) {
		return c.raw.Start + len(cdata) + offset
	}
	at := 0
	for _, r := range c.text[:min(offset, len(c.text))] {
		if at < len(raw) && raw[at] == '&' {
			at += strings.IndexByte(raw[at:], ';') + 1
		} else {
			at += utf8.RuneLen(r)
		}
	}
	return c.raw.Start + at
}
