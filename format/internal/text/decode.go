package text

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

const byteOrderMark = "\ufeff"

// decode turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark.
// Without a mark they are known by the zero bytes of their first character.
func decode(r io.Reader) *bufio.Reader {
	in := bufio.NewReaderSize(r, bufferSize)
	if head, _ := in.Peek(4); len(head) == 4 {
		wide := &wideReader{in: in}
		switch {
		case bytes.Equal(head, []byte{0, 0, 0, 0}):
		case head[0] == 0 && head[1] == 0:
			wide.width, wide.order = 4, binary.BigEndian
		case head[2] == 0 && head[3] == 0:
			wide.width, wide.order = 4, binary.LittleEndian
		case head[0] == 0 || head[0] == 0xfe && head[1] == 0xff:
			wide.width, wide.order = 2, binary.BigEndian
		case head[1] == 0 || head[0] == 0xff && head[1] == 0xfe:
			wide.width, wide.order = 2, binary.LittleEndian
		}
		if wide.width > 0 {
			in = bufio.NewReaderSize(&meter{r: wide}, bufferSize)
		}
	}
	// A file that was converted with its mark has two.
	for range 2 {
		if head, _ := in.Peek(len(byteOrderMark)); string(head) == byteOrderMark {
			_, _ = in.Discard(len(head)) // They are in the buffer.
		}
	}
	return in
}

// wideReader converts code units of two or four bytes to UTF-8. A surrogate
// without its partner becomes U+FFFD.
type wideReader struct {
	in    *bufio.Reader
	width int
	order binary.ByteOrder
	// high is the first half of a surrogate pair, or 0.
	high      rune
	converted bytes.Buffer
}

func (w *wideReader) Read(p []byte) (int, error) {
	for w.converted.Len() == 0 {
		units, err := w.in.Peek(bufferSize)
		if len(units) < w.width {
			if len(units) > 0 && errors.Is(err, io.EOF) {
				err = errors.New("the file is cut short in the middle of a character")
			}
			return 0, err
		}
		whole := len(units) - len(units)%w.width
		for i := 0; i < whole; i += w.width {
			if w.width == 4 {
				w.converted.WriteRune(rune(w.order.Uint32(units[i:])))
			} else {
				w.add(rune(w.order.Uint16(units[i:])))
			}
		}
		_, _ = w.in.Discard(whole) // They are in the buffer.
	}
	return w.converted.Read(p)
}

// add converts one unit of UTF-16.
func (w *wideReader) add(unit rune) {
	if w.high != 0 {
		r := utf16.DecodeRune(w.high, unit)
		w.high = 0
		w.converted.WriteRune(r)
		if r != utf8.RuneError {
			return
		}
	}
	if 0xd800 <= unit && unit < 0xdc00 {
		w.high = unit
	} else {
		w.converted.WriteRune(unit)
	}
}
