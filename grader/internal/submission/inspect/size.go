package inspect

import (
	"go/scanner"
	"go/token"
)

// The limits on an exercise's source, which keep parsing it quick and small.
const (
	MaxTokens  = 200_000
	maxNesting = 1_000
)

// CountTokens returns the number of Go tokens in source, but stops at MaxTokens+1. It also
// returns MaxTokens+1 for source whose brackets are nested too deeply.
func CountTokens(source []byte) (count int) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	for depth := 0; count <= MaxTokens; count++ {
		switch _, kind, _ := s.Scan(); kind {
		case token.EOF:
			return count
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth = max(0, depth-1)
		}
		if depth > maxNesting {
			return MaxTokens + 1
		}
	}
	return count
}
