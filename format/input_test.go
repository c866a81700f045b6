package format_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/dikin-solver/dikin/format"
)

func encoded(order binary.ByteOrder, units any) string {
	data, _ := binary.Append(nil, order, units)
	return string(data)
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func TestFilesAsPeopleSaveThem(t *testing.T) {
	changes := map[string]func(string) string{
		"byte-order mark":  func(s string) string { return "\ufeff" + s },
		"UTF-16LE":         func(s string) string { return encoded(binary.LittleEndian, utf16.Encode([]rune("\ufeff"+s))) },
		"UTF-16BE, bare":   func(s string) string { return encoded(binary.BigEndian, utf16.Encode([]rune(s))) },
		"UTF-32LE":         func(s string) string { return encoded(binary.LittleEndian, []rune("\ufeff"+s)) },
		"no final newline": strings.TrimSpace,
		"gzip":             gzipped,
		"gzip in parts":    func(s string) string { return gzipped(s[:50]) + gzipped(s[50:]) },
		"Windows":          replacing("\n", "\r\n"),
		"old Mac":          replacing("\n", "\r"),
		"tabs":             replacing(" ", "\t"),
		"blank lines":      replacing("\n", " \n\t\n"),
		"indented":         replacing("\n", "\n  "),
		"not indented":     replacing("\n    ", "\n", "\n ", "\n"),
		"Latin-1":          replacing("cost", "co\xfbt", "The", "\xc9t\xe9", "every", "\xe9"),
		"Fortran":          replacing("2.0", "0.2D+01", "0.25", "25d-2"),
		"not JSON: lower":  strings.ToLower,
		"not JSON: title":  func(s string) string { return "Results of March\n" + s },
	}
	for name := range optima {
		clean := sample(t, name)
		p, err := read(name, clean, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for why, change := range changes {
			if strings.HasPrefix(why, "not JSON") && strings.HasSuffix(name, ".json") {
				continue
			}
			for _, as := range []string{name, strings.ToUpper(name) + ".GZ", "notes.txt", "-"} {
				got, err := format.Read(strings.NewReader(change(clean)), as, format.Options{})
				if err != nil || describe(t, got) != describe(t, p) {
					t.Errorf("%s, %s, named %s: another problem, or the error %v", name, why, as, err)
				}
			}
		}
	}
}

func TestBzip2(t *testing.T) {
	p, err := format.ReadFile("testdata/constant.cbf.bz2", format.Options{})
	if err != nil || p.Constant != 7 || p.Name != "constant" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestNoPrefixOfAFileWithAnEndIsRead(t *testing.T) {
	for name, whole := range map[string]string{
		"a.qps": strings.TrimSpace(sample(t, "blend.qps")), "a.json": strings.TrimSpace(sample(t, "problem-v1.json")),
		"a.cbf.gz": gzipped(sample(t, "cones.cbf")), "a.cbf.bz2": sample(t, "constant.cbf.bz2"),
	} {
		for length := range len(whole) {
			if _, err := format.Read(strings.NewReader(whole[:length]), name, format.Options{}); err == nil {
				t.Errorf("%d of the %d bytes of %s pass", length, len(whole), name)
			}
		}
	}
}

func TestUnreadableInput(t *testing.T) {
	damaged := []byte(gzipped(sample(t, "blend.qps")))
	damaged[len(damaged)-6]++
	for _, r := range []refusal{
		{"", 0, "empty"},
		{"Dear all,\nthe model follows.", 0, "neither the extension nor the content"},
		{"PK\x03\x04 and so on", 0, "zip"},
		{string(damaged), 24, "damaged"},
	} {
		_, err := format.Read(strings.NewReader(r.content), "test", format.Options{})
		r.check(t, "test", err)
	}
	for _, path := range []string{"testdata/absent.mps", "testdata"} {
		_, err := format.ReadFile(path, format.Options{})
		refusal{}.check(t, path, err)
	}
}

// endless repeats a text for ever.
type endless struct {
	text []byte
	at   int
}

func repeating(start, s string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &endless{text: bytes.Repeat([]byte(s), 1+4096/len(s))})
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, test := range []struct {
		name  string
		input io.Reader
		cause string
	}{
		{"a.cbf", repeating("", "x"), "line is longer"},
		{"a.cbf", repeating("", "# a comment that says much the same thing as the last\n"), "comments run on"},
		{"a.dat-s", repeating("1\n1\n1\n1\n", "1 1 1 1 1\n"), "memory"},
		{"a.json", repeating(`{"c": [`, "0,"), "memory"},
		{"a.json", repeating(`{"c": [`, "{},"), "memory"},
		{"a.json", repeating(`{"`, "x"), "string is longer"},
	} {
		if _, err := format.Read(test.input, test.name, format.Options{MaxMemory: 1e6}); err == nil || !strings.Contains(err.Error(), test.cause) {
			t.Errorf("%s: got %v, want %q", test.name, err, test.cause)
		}
	}
	objects := repeating(gzipped(`{"c": [`), gzipped(strings.Repeat("{},", 1e5)))
	if _, err := format.Read(objects, "a.json", format.Options{MaxMemory: 1e9}); err == nil || !strings.Contains(err.Error(), "expands") {
		t.Errorf("objects without end: got %v", err)
	}
}
