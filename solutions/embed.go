// Package solutions embeds the reference solutions in the grader as source text.
// The grader never links a solution.
package solutions

import "embed"

// Files holds the folders below this one: the solutions and their testdata.
//
//go:embed [a-z]*/[a-zA-Z0-9]*
var Files embed.FS
