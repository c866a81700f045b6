// Package sdpa reads and writes the sparse and dense formats of SDPA, which
// state
//
//	minimise cᵀx  subject to  Σ xᵢFᵢ − F₀ ⪰ 0.
//
// In the standard form, column i of A is −svec(Fᵢ) and b is −svec(F₀).
package sdpa

import (
	"bytes"

	"github.com/dikin-solver/dikin/barrier"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format/internal/assemble"
	"github.com/dikin-solver/dikin/format/internal/text"
)

// block is a diagonal block of the matrices, whose rows begin at first.
type block struct {
	order, first int
	diagonal     bool
}

type reader struct {
	*text.Scanner
	blocks []block
	rows   int
	c      []float64
	a, b   *assemble.Entries
}

// ReadSparse reads the sparse format.
func ReadSparse(f *text.File) (*conic.Problem, error) { return read(f, false) }

// Read reads the sparse or the dense format, whichever the first line after
// the objective has.
func Read(f *text.File) (*conic.Problem, error) { return read(f, true) }

func read(f *text.File, mayBeDense bool) (*conic.Problem, error) {
	r := &reader{
		Scanner: text.NewScanner(f, text.Syntax{Separators: ",(){}=", Comments: `"*#`}),
		a:       assemble.NewEntries(f), b: assemble.NewEntries(f),
	}
	r.a.Hint = "; give each matrix by one triangle"
	r.b.Hint = r.a.Hint
	r.OnComment = r.integers()
	if err := r.header(); err != nil {
		return nil, err
	}
	if !r.Next() {
		return nil, r.CutShort("before the matrices")
	}
	matrices := r.sparse
	if mayBeDense && !r.looksSparse() {
		matrices = r.dense
	}
	if err := matrices(); err != nil {
		return nil, err
	}
	return r.problem()
}

// integers returns a handler for the extension of SCIP-SDP, in which comments
// after "*INTEGER" list the integer variables.
func (r *reader) integers() func([]byte) error {
	listing := false
	return func(comment []byte) error {
		word := bytes.TrimSpace(comment[1:])
		if listing && text.IsNumber(word) {
			return r.Discrete("variable %s is integer", word)
		}
		listing = text.Is(word, "INTEGER")
		return nil
	}
}

func (r *reader) header() error {
	if r.Next() && !text.IsNumber(r.PeekWord()) {
		r.SkipTitle()
	}
	m, err := r.size("the number of variables", 0)
	if err != nil {
		return err
	}
	if _, err := assemble.Grow(r.File, 0, int64(m), assemble.IndexBytes); err != nil {
		return err
	}
	count, err := r.size("the number of blocks", 1)
	if err != nil {
		return err
	}
	for range count {
		if err := r.block(); err != nil {
			return err
		}
	}
	if r.More() {
		return r.Errorf("there are more block sizes than the %d declared", count)
	}
	return r.objective(m)
}

// size reads a number of the header, and skips a remark such as "= mDIM".
func (r *reader) size(what string, low int) (int, error) {
	word := r.NextWord()
	if word == nil {
		return 0, r.CutShort("before %s", what)
	}
	r.skipRemark()
	return r.Int(word, what, low, text.MaxIndex)
}

// skipRemark drops the rest of the line if it does not begin as a number does.
func (r *reader) skipRemark() {
	if word := r.PeekWord(); word != nil && !bytes.ContainsAny(word[:1], "0123456789+-.") {
		r.SkipLine()
	}
}

func (r *reader) block() error {
	size, err := r.size("the size of a block", -text.MaxIndex)
	if err != nil {
		return err
	}
	if size == 0 {
		return r.Errorf("block %d has the size 0", len(r.blocks)+1)
	}
	b := block{order: max(size, -size), first: r.rows, diagonal: size <= 1}
	rows := int64(b.order)
	if !b.diagonal {
		rows = assemble.Triangle(b.order)
	}
	if r.rows, err = assemble.Grow(r.File, r.rows, rows, assemble.IndexBytes); err != nil {
		return err
	}
	r.blocks = append(r.blocks, b)
	return r.Reserve(1, assemble.IndexBytes)
}

func (r *reader) objective(m int) error {
	for len(r.c) < m {
		word := r.NextWord()
		if word == nil {
			return r.CutShort("after %d of the %d entries of the objective", len(r.c), m)
		}
		value, err := r.Float(word)
		if err != nil {
			return err
		}
		r.c = append(r.c, value)
	}
	if r.skipRemark(); r.More() {
		return r.Errorf("the objective should end after %d entries, but the line goes on%s", m, r.commaHint())
	}
	return nil
}

// commaHint explains a surplus of numbers on a line that has a comma.
func (r *reader) commaHint() string {
	if bytes.ContainsRune(r.Text(), ',') {
		return "; a comma parts two numbers, so write decimals with a point"
	}
	return ""
}

// add records the entry (i, j), from 0, of a block of F_matrix.
func (r *reader) add(matrix int, b block, i, j int, value float64) error {
	if !b.diagonal {
		i, value = assemble.Packed(i, j, value)
	}
	if matrix == 0 {
		return r.b.Add(b.first+i, 0, -value)
	}
	return r.a.Add(b.first+i, matrix-1, -value)
}

func (r *reader) problem() (*conic.Problem, error) {
	a, err := r.a.Matrix(r.rows, len(r.c))
	if err != nil {
		return nil, err
	}
	b, err := r.b.Vector(r.rows)
	if err != nil {
		return nil, err
	}
	var rows assemble.Rows
	for _, block := range r.blocks {
		if block.diagonal {
			rows.Append(barrier.Nonnegative(block.order))
		} else {
			rows.Append(barrier.PSD(block.order))
		}
	}
	return &conic.Problem{C: r.c, A: a.CSC(), B: b, Cones: rows.Cones}, nil
}
