package columns

import (
	"bytes"
	"encoding/binary"
)

// Cursor reads bytes that may be anything. After a read that does not fit, it is
// Bad and gives zeros, so its caller checks once, at the end.
type Cursor struct {
	Data []byte
	Bad  bool
}

// Take returns the next n bytes.
func (c *Cursor) Take(n int) []byte {
	if c.Bad = c.Bad || n < 0 || n > len(c.Data); c.Bad {
		return nil
	}
	taken := c.Data[:n]
	c.Data = c.Data[n:]
	return taken
}

// Expect passes over exactly those bytes.
func (c *Cursor) Expect(want string) {
	c.Bad = !bytes.Equal(c.Take(len(want)), []byte(want)) || c.Bad
}

// Number reads a varint.
func (c *Cursor) Number() uint64 {
	x, size := binary.Uvarint(c.Data)
	if c.Bad = c.Bad || size <= 0; c.Bad {
		return 0
	}
	c.Take(size)
	return x
}

// Count reads a varint that is at most most.
func (c *Cursor) Count(most int) int {
	n := c.Number()
	if c.Bad = c.Bad || n > uint64(most); c.Bad {
		return 0
	}
	return int(n)
}

// Text reads what [AppendText] wrote.
func (c *Cursor) Text() string { return string(c.Take(c.Count(len(c.Data)))) }

// AppendText appends a text after its length.
func AppendText(data []byte, text string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(text))), text...)
}

// Values reads count plainly encoded values into a column, after passing over skip.
func (c *Cursor) Values(column *Column, skip, count int) {
	if column.Kind != Blob {
		c.Take(valueSize * skip)
		values := c.Take(valueSize * count)
		column.Bits = make([]uint64, len(values)/valueSize)
		for i := range column.Bits {
			column.Bits[i] = binary.LittleEndian.Uint64(values[valueSize*i:])
		}
		return
	}
	for i := range skip + count {
		size := c.Take(4)
		if c.Bad {
			return
		}
		if blob := c.Take(int(binary.LittleEndian.Uint32(size))); i >= skip {
			column.Texts = append(column.Texts, string(blob))
		}
	}
}
