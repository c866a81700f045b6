package text

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

func TestExpansionIsLimited(t *testing.T) {
	const mebibyte = 1 << 20
	var member bytes.Buffer
	z := gzip.NewWriter(&member)
	_, _ = io.WriteString(z, strings.Repeat("x", mebibyte))
	_ = z.Close()
	f, err := Open(bytes.NewReader(bytes.Repeat(member.Bytes(), 1000)), "test", Options{})
	if err != nil {
		t.Fatal(err)
	}
	n, err := io.Copy(io.Discard, f)
	if n < freeExpansion || n > freeExpansion+mebibyte || err == nil || !strings.Contains(err.Error(), "expands") {
		t.Errorf("read %d bytes, with the error %v", n, err)
	}
}
