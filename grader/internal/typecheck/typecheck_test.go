package typecheck_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/typecheck"
)

func TestCheckFollowsImportsPastCyclesAndMissingPackages(t *testing.T) {
	sources := map[string]string{
		"main": `package main; import ("a"; "missing"); var known, unknown = a.Count, missing.X`,
		"a":    `package a; import "b"; var Count = b.Size`,
		"b":    `package b; import _ "a"; const Size uint8 = 3`,
	}
	loads := map[string]int{}
	load := func(importPath string) typecheck.Source {
		loads[importPath]++
		if sources[importPath] == "" {
			return typecheck.Source{}
		}
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "", sources[importPath], 0)
		require.NoError(t, err)
		return typecheck.Source{Fset: fset, Files: []*ast.File{file}}
	}

	pkg, _ := typecheck.New(load).Check("main", load("main"))

	assert.Equal(t, "uint8", pkg.Scope().Lookup("known").Type().String())
	assert.Equal(t, "invalid type", pkg.Scope().Lookup("unknown").Type().String())
	assert.Equal(t, map[string]int{"main": 1, "a": 1, "b": 1, "missing": 1}, loads)
}
