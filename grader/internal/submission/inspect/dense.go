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

// CountTokens counts the words and signs in source, up to just past MaxTokens. Source
// that is nested too deep counts as that many too.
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
