package docs_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// shell runs the commands of one page in a folder that has a copy of examples/.
type shell struct {
	t             *testing.T
	source        *source
	tools, folder string
}

func newShell(t *testing.T, source *source, tools string) *shell {
	s := &shell{t, source, tools, t.TempDir()}
	if err := os.CopyFS(filepath.Join(s.folder, "examples"), os.DirFS("../examples")); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s *shell) check(block snippet) (err error) {
	text := strings.ReplaceAll(block.text, "\\\n", " ")
	commands := strings.Split(text, "\n")
	if block.language == "console" {
		if commands = strings.Split("\n"+text, "\n$ ")[1:]; len(commands) == 0 {
			return errors.New("a console block has no line that starts with $")
		}
	}
	for _, command := range commands {
		line, shown, _ := strings.Cut(command, "\n")
		if cause := s.checkLine(line, shown); cause != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", line, cause))
		}
	}
	return err
}

var (
	fromClone   = regexp.MustCompile(`go run \./cmd/dikin|(\./)?\bbin/dikin( [a-z])`)
	placeholder = regexp.MustCompile(`^\$|^[A-Z]{3,}($|[/.])`)
	exitComment = regexp.MustCompile(`#.*exits with (\d)`)
)

// checkLine runs a line that calls dikin on the bundled examples. Of any other
// line it checks the names.
func (s *shell) checkLine(line, shown string) error {
	line = fromClone.ReplaceAllString(line, "dikin$2")
	calls, runnable := false, true
	for _, words := range simpleCommands(line) {
		if err := s.checkNames(words); err != nil {
			return err
		}
		calls = calls || words[0] == "dikin"
		runnable = runnable && slices.Contains(harmless, words[0]) && !slices.ContainsFunc(words, placeholder.MatchString)
	}
	if _, err := exec.LookPath("bash"); err != nil || !calls || !runnable || testing.Short() {
		return nil
	}
	c := exec.CommandContext(s.t.Context(), "bash", "-o", "pipefail", "-c", line)
	c.Dir = s.folder
	c.Env = append(os.Environ(), "HOME="+s.folder, "PATH="+s.tools+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, err := c.CombinedOutput()
	want := "0"
	if m := exitComment.FindStringSubmatch(line); m != nil {
		want = m[1]
	}
	if strconv.Itoa(c.ProcessState.ExitCode()) != want {
		return fmt.Errorf("want the exit code %s, got %v after\n%s", want, c.ProcessState, out[max(0, len(out)-400):])
	}
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		return err
	}
	return compareOutput(shown, string(out))
}

var shellWord = regexp.MustCompile(`#.*|(?:'[^']*'|"[^"]*"|\$\([^)]*\)|[^\s'"|&;()<])+|[|&;()<]+`)

// simpleCommands splits a line into commands, and those into words, without
// the variables and the keywords that stand before them.
func simpleCommands(line string) (commands [][]string) {
	var words []string
	for _, word := range append(shellWord.FindAllString(line, -1), ";") {
		switch {
		case strings.ContainsAny(word[:1], "#|&;()<") && word != "<":
			if len(words) > 0 {
				commands, words = append(commands, words), nil
			}
		case len(words) == 0 && (strings.Contains(word, "=") || word == "do" || word == "time"):
		default:
			words = append(words, strings.NewReplacer(`'`, "", `"`, "").Replace(word))
		}
	}
	return commands
}

// compareOutput finds the lines shown among those printed, in order.
func compareOutput(shown, printed string) error {
	rest := strings.Split(printed, "\n")
	for line := range strings.Lines(shown) {
		if line = strings.TrimSpace(line); line == "" || line == "…" || strings.HasPrefix(line, "backend") {
			continue
		}
		k := slices.IndexFunc(rest, func(got string) bool { return sameLine(line, got) })
		if k < 0 {
			return fmt.Errorf("the line %q is not in\n%s", line, printed)
		}
		rest = rest[k+1:]
	}
	return nil
}

var number = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]?\d+)?`)

// sameLine compares the words, and the numbers shown with eight digits or more.
// Shorter ones are counts, times and residuals, which vary with the processor.
func sameLine(shown, got string) bool {
	words := func(s string) []string { return strings.Fields(number.ReplaceAllString(s, "0")) }
	return slices.Equal(words(shown), words(got)) &&
		slices.EqualFunc(number.FindAllString(shown, -1), number.FindAllString(got, -1), func(a, b string) bool {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			digits, _, _ := strings.Cut(strings.TrimPrefix(a, "-"), "e")
			return len(digits) <= 8 || math.Abs(x-y) <= 1e-6*(1+math.Abs(x))
		})
}

func TestStaleSnippetsAreCaught(t *testing.T) {
	source := readSource(t)
	shell := newShell(t, source, "")
	for _, line := range []string{
		"make nothing", `make bench ARGS="-nothing 1"`, "go run ./bench -nothing", "go test ./nothing/...",
		"go test ./format -run '^$' -bench Nothing", "cd x && build/nothing.sh", "nothing",
	} {
		if shell.checkLine(line, "") == nil {
			t.Errorf("%s passes", line)
		}
	}
	if source.check(t, "dikin.Solve(nothing)\n") == nil || checkJSON(`{"format": "dikin-problem", "c": "x"}`) == nil {
		t.Error("a wrong snippet passes")
	}
	if compareOutput("objective 2.2500001", "objective 2.26") == nil || compareOutput("status optimal", "status unknown") == nil {
		t.Error("wrong output passes")
	}
}
