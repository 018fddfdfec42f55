package cache

import (
	"crypto/sha256"
	"encoding/binary"
)

// A Key is a digest of everything that a value depends on.
type Key [sha256.Size]byte

// Content collects the parts of a key. Each part carries its length, so
// different sequences of parts never run together.
type Content struct {
	data []byte
}

// Describe starts the content of a key for one kind of value.
func Describe(kind string) *Content {
	return new(Content).Text(kind)
}

// Text adds a string.
func (c *Content) Text(s string) *Content {
	c.Int(len(s))
	c.data = append(c.data, s...)
	return c
}

// Int adds an integer.
func (c *Content) Int(n int) *Content {
	c.data = binary.AppendVarint(c.data, int64(n))
	return c
}

// Words adds a list of words.
func (c *Content) Words(words ...uint32) *Content {
	c.Int(len(words))
	for _, word := range words {
		c.data = binary.LittleEndian.AppendUint32(c.data, word)
	}
	return c
}

// Include adds another key.
func (c *Content) Include(key Key) *Content {
	c.data = append(c.data, key[:]...)
	return c
}

// Key digests what has been added.
func (c *Content) Key() Key {
	return sha256.Sum256(c.data)
}
