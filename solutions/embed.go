// Package solutions lets the grader carry this folder, as text. The grader never
// links a solution.
package solutions

import "embed"

// Files is this folder.
//
//go:embed [a-z]*/[a-zA-Z0-9]*
var Files embed.FS
