package main

import (
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/dikin-solver/dikin/bench/internal/suite"
	"github.com/dikin-solver/dikin/conic"
	"github.com/dikin-solver/dikin/format"
)

// isSDPA reports whether a case is a file in the sparse SDPA format.
func isSDPA(c suite.Case) bool {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(c.File), ".gz"), ".bz2")
	return strings.HasSuffix(name, ".dat-s") || strings.HasSuffix(name, ".sdpa")
}

// input keeps the last file that was read and the last that was decompressed, so that
// all the turns at a case share them.
type input struct {
	read, decompressed string
	parsed             *conic.Problem
}

func (in *input) problem(file string) (*conic.Problem, error) {
	if in.read != file {
		parsed, err := format.ReadFile(file, format.Options{})
		if err != nil {
			return nil, err
		}
		in.read, in.parsed = file, parsed
		runtime.GC() // now, and not beside a solver that is being timed
	}
	return in.parsed, nil
}

// plainFile returns the path of a decompressed copy of an SDPA file in a folder.
func (in *input) plainFile(file, folder string) (string, error) {
	path := filepath.Join(folder, "problem.dat-s")
	if in.decompressed != file {
		in.decompressed = ""
		if err := decompress(path, file); err != nil {
			return "", err
		}
		in.decompressed = file
	}
	return path, nil
}

func decompress(to, from string) error {
	file, err := os.Open(from)
	if err != nil {
		return err
	}
	defer file.Close()
	var source io.Reader = file
	switch strings.ToLower(filepath.Ext(from)) {
	case ".gz":
		if source, err = gzip.NewReader(file); err != nil {
			return err
		}
	case ".bz2":
		source = bzip2.NewReader(file)
	}
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}
