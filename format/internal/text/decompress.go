package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

const bufferSize = 32 << 10

// The signatures of a block of bzip2 and of the end of its stream.
const bzip2Block, bzip2End = "1AY&SY", "\x17rE8P\x90"

// archives are the signatures of the compressed forms that are not read.
var archives = [...]struct{ name, magic string }{
	{"xz", "\xfd7zXZ\x00"}, {"Zstandard", "\x28\xb5\x2f\xfd"}, {"zip", "PK\x03\x04"}, {"7-Zip", "7z\xbc\xaf"},
}

// decompress returns the content of source, within the limits on its size.
func decompress(source *meter) (io.Reader, error) {
	raw := bufio.NewReaderSize(source, bufferSize)
	head, _ := raw.Peek(10) // The error recurs when reading reaches it.
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		z, err := gzip.NewReader(raw)
		if err != nil {
			return nil, damaged(err)
		}
		return &meter{r: z, compressed: source}, nil
	case bytes.HasPrefix(head, []byte("BZh")) && (bytes.HasSuffix(head, []byte(bzip2Block)) || bytes.HasSuffix(head, []byte(bzip2End))):
		return &meter{r: bzip2.NewReader(raw), compressed: source}, nil
	}
	for _, a := range archives {
		if bytes.HasPrefix(head, []byte(a.magic)) {
			return nil, fmt.Errorf("the file is compressed with %s; unpack it, or use gzip or bzip2", a.name)
		}
	}
	return raw, nil
}

// meter counts the bytes of a stream and ends it at the limits. It repeats its
// first error for ever, so that looking ahead never loses one.
type meter struct {
	r io.Reader
	// compressed counts the stream that r expands, if there is one.
	compressed *meter
	count      int64
	err        error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err != nil {
		return 0, m.err
	}
	n, m.err = m.r.Read(p)
	m.count += int64(n)
	if path, ok := errors.AsType[*fs.PathError](m.err); ok {
		m.err = path.Err // The message names the file already.
	}
	switch {
	case m.count > MaxSize:
		m.err = fmt.Errorf("the text is longer than the limit of %d GiB", MaxSize>>30)
	case m.compressed == nil:
	case m.count > max(freeExpansion, maxRatio*m.compressed.count):
		m.err = expansionError(freeExpansion)
	case m.err != nil && !errors.Is(m.err, io.EOF):
		m.err = damaged(m.err)
	}
	return n, m.err
}

func expansionError(free int) error {
	return fmt.Errorf("the compressed file expands past the limit of %d MiB and %d times its size; "+
		"if it is sound, unpack it first", free>>20, maxRatio)
}

func damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return errors.New("the compressed file is cut short")
	}
	return fmt.Errorf("the compressed file is damaged: %w", err)
}
