package source

import (
	"bytes"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ReadFile returns the bytes of a file, as [ReadAll] does.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer func() { _ = f.Close() }() // nothing was written
	return ReadAll(path, f)
}

// ReadAll reads to the end of r, or until the limit on file size is passed.
func ReadAll(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(FileSize.Max)+1))
	if err != nil {
		return nil, Unreadable(name, err)
	}
	return data, FileSize.Check(&File{Name: name}, len(data))
}

var lineEnds = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n", "\ufeff", "")

// Decode returns the text of a file in composed UTF-8 with LF line ends. It
// recognises UTF-16 and UTF-32, with or without a byte-order mark, and reads
// any byte that is not UTF-8 as Windows-1252, which includes Latin-1.
func Decode(name string, data []byte) (string, error) {
	file := &File{Name: name}
	if err := FileSize.Check(file, len(data)); err != nil {
		return "", err
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", file.Errorf("cannot decode the file: %v", err)
		}
	}
	text := strings.TrimRight(repairUTF8(data), "\x00\x1a") // padding, and DOS's end mark
	if strings.ContainsRune(text, 0) {
		return "", WithFix(file.Errorf("this is not a text file: it holds zero bytes"), "save it as plain text in UTF-8")
	}
	if !isPlain(text) {
		text = norm.NFC.String(lineEnds.Replace(text))
	}
	return text, nil
}

// isPlain reports whether text is ASCII with LF line ends, as nearly all is.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] == '\r' {
			return false
		}
	}
	return true
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, or by the
// zeros of the first character, which in every format is ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case len(data) < 2:
		return nil
	case starts("\xff\xfe\x00\x00"), bytes.HasPrefix(data[1:], []byte{0, 0, 0}) && data[0] != 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"), starts("\x00\x00\x00") && len(data) > 3 && data[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// repairUTF8 works byte by byte, because a UTF-8 file may have had a Latin-1
// comment pasted into it.
func repairUTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var b strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String()
}
