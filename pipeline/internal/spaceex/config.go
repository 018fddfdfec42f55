package spaceex

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/zariski/zariski/pipeline/internal/lazy"
	"github.com/zariski/zariski/pipeline/internal/source"
)

// A config has the values in a .cfg file, by key. It is nil if there is no such file.
type config map[string]*source.File

// findConfig reads the file at path or, if path is empty, the one beside the model, if any.
func findConfig(modelPath, path string) (config, error) {
	paths := []string{path}
	if path == "" {
		stem := strings.TrimSuffix(modelPath, filepath.Ext(modelPath))
		paths = []string{stem + ".cfg", stem + ".CFG"}
	}
	for _, candidate := range paths {
		data, err := source.ReadFile(candidate)
		if path == "" && errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		c, err := parseConfig(candidate, data)
		if err == nil && len(c) == 0 {
			err = &source.Error{File: candidate, Message: "the configuration is empty", Fix: "set system and initially"}
		}
		return c, err
	}
	return nil, nil
}

var (
	ignoredLine = lazy.Regexp(`^[\s\pZ]*(?:(?:#|//|;).*|\[.*\][\s\pZ]*)?$`)
	keyPrefix   = lazy.Regexp(`^[\s\pZ]*([\w.-]+)[\s\pZ]*=[\s\pZ]*`)
)

// quotes has the marks that open and close a value, plain and typographic.
const quotes = `"“”„`

func parseConfig(name string, data []byte) (config, error) {
	file, err := source.NewFile(name, data)
	if err != nil {
		return nil, err
	}
	c := config{}
	for offset := 0; offset < len(file.Text); offset++ {
		line, _, _ := strings.Cut(file.Text[offset:], "\n")
		if ignoredLine().MatchString(line) {
			offset += len(line)
			continue
		}
		match := keyPrefix().FindStringSubmatch(line)
		if match == nil || strings.HasPrefix(line[len(match[0]):], "=") {
			return nil, source.WithFix(file.At(offset).Errorf("expected a setting of the form key = value"),
				"put a value that spans lines in double quotes")
		}
		key := strings.ToLower(match[1])
		if c[key] != nil && (key == "system" || key == "initially" || key == "forbidden") {
			return nil, source.WithFix(file.At(offset).Errorf("%s is set twice", key), "turn one of the two into a comment with #")
		}
		if c[key], offset, err = configValue(file, offset+len(match[0])); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// configValue returns the value that starts at an offset, and the end of its last line.
func configValue(file *source.File, start int) (value *source.File, lineEnd int, err error) {
	line, _, _ := strings.Cut(file.Text[start:], "\n")
	if strings.IndexAny(line, quotes) != 0 {
		bare, _, _ := strings.Cut(line, "#")
		bare, _, _ = strings.Cut(bare, "//")
		return file.Slice(start, start+len(bare)), start + len(line), nil
	}
	_, opening := utf8.DecodeRuneInString(line)
	inside := start + opening
	length := strings.IndexAny(file.Text[inside:], quotes)
	if length >= 0 {
		rest, _, _ := strings.Cut(file.Text[inside+length:], "\n")
		if ignoredLine().MatchString(strings.TrimLeft(rest, quotes)) {
			return file.Slice(inside, inside+length), inside + length + len(rest), nil
		}
	}
	return nil, 0, source.WithFix(file.At(start).Errorf("this quoted value is not closed at the end of a line"), `end it with "`)
}
