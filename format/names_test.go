package format_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/format"
)

// A name must neither add a line to a file nor steer the terminal that shows it.
func TestNamesStayText(t *testing.T) {
	p, err := read("a.dat-s", sample(t, "eigenvalue.dat-s"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p.A, p.B, p.Cones = nil, nil, nil
	for _, extension := range extensions {
		if strings.HasSuffix(extension, ".gz") {
			continue
		}
		p.Name = "plain"
		plain, err := rewrite(t, p, extension)
		if err != nil {
			t.Fatal(err)
		}
		p.Name = "a\"\\\nENDATA\r1\x00\x1b[2J\u009b\x7f\u202e\U000e0001é\xff"
		path := filepath.Join(t.TempDir(), "out"+extension)
		if err := format.WriteFile(path, p); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		q, err := format.ReadFile(path, format.Options{})
		if err != nil || describe(t, q) != describe(t, plain) || !isPlainText(strings.ReplaceAll(string(data), "\n", "")) {
			t.Fatalf("%s: %v, for %q", extension, err, data)
		}
		if extension == ".json" && q.Name != strings.ToValidUTF8(p.Name, "\ufffd") {
			t.Errorf("the name reads back as %q", q.Name)
		}
	}
}
