package dikin_test

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// apiFile lists what programs may rely on. A line that was released must stay.
const apiFile = "testdata/api.txt"

var extendAPI = flag.Bool("extend-api", false, "add the new exported names to "+apiFile)

func TestReleasedAPIStillExists(t *testing.T) {
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	released := lines(text)
	var present []string
	for _, p := range publicPackages(t) {
		present = append(present, features(p)...)
	}
	for _, line := range released {
		if !slices.Contains(present, line) {
			t.Errorf("removed or changed: %s", line)
		}
	}
	added := slices.DeleteFunc(present, func(line string) bool { return slices.Contains(released, line) })
	if *extendAPI {
		all := slices.Sorted(slices.Values(append(released, added...)))
		if err := os.WriteFile(apiFile, []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if len(added) > 0 {
		t.Errorf("new, and to be promised with -extend-api or else moved under internal:\n%s", strings.Join(added, "\n"))
	}
}

// publicPackages returns the packages that another module can import.
func publicPackages(t *testing.T) (packages []*types.Package) {
	paths := goList(t, "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.Contains(path, "/internal") })
	exports := goList(t, append([]string{"-export", "-f", "{{.Export}}"}, paths...)...)
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[slices.Index(paths, path)])
	})
	for _, path := range paths {
		p, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

func goList(t *testing.T, args ...string) []string {
	c := exec.CommandContext(t.Context(), "go", append([]string{"list", "-buildvcs=false"}, args...)...)
	c.Env, c.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	return lines(out)
}

func lines(text []byte) []string {
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

// features returns a line for each exported name, field and method of p. An interface
// takes one line in all, as another method would break the types that implement it.
func features(p *types.Package) (list []string) {
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		add := func(parts ...any) { list = append(list, p.Name()+"."+name+fmt.Sprint(parts...)) }
		switch object := object.(type) {
		case *types.Const:
			if _, enumerates := object.Type().(*types.Named); enumerates {
				add(" ", spell(object.Type()), " = ", object.Val())
			} else {
				add(" ", spell(object.Type()))
			}
		case *types.TypeName:
			describeType(object, add)
		default:
			add(" ", spell(object.Type()))
		}
	}
	return list
}

func describeType(name *types.TypeName, add func(parts ...any)) {
	if name.IsAlias() {
		add(" = ", spell(types.Unalias(name.Type())))
		return
	}
	switch kind := name.Type().Underlying().(type) {
	case *types.Interface:
		var methods []string
		for m := range kind.Methods() {
			methods = append(methods, m.Name()+" "+spell(m.Type()))
		}
		add(" interface{", strings.Join(methods, "; "), "}")
		return
	case *types.Struct:
		add(" struct")
		for k := range kind.NumFields() {
			if f := kind.Field(k); f.Exported() {
				add(".", f.Name(), strings.TrimRight(" "+spell(f.Type())+" "+kind.Tag(k), " "))
			}
		}
	default:
		add(" ", spell(kind))
	}
	byValue := types.NewMethodSet(name.Type())
	for m := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		if f := m.Obj(); f.Exported() {
			receiver := " on a pointer "
			if byValue.Lookup(f.Pkg(), f.Name()) != nil {
				receiver = " "
			}
			add(".", f.Name(), receiver, spell(m.Type()))
		}
	}
}

// spell writes a type, and a function without the names of its parameters.
func spell(t types.Type) string {
	if f, ok := t.(*types.Signature); ok && f.TypeParams() == nil {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var list []*types.Var
			for v := range tuple.Variables() {
				list = append(list, types.NewParam(token.NoPos, nil, "", v.Type()))
			}
			return types.NewTuple(list...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}
