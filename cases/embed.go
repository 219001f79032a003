// Package cases lets the grader carry this folder.
package cases

import "embed"

// Files is this folder. The patterns pass over editors' lock files and empty
// folders, either of which would stop the build.
//
//go:embed [a-zA-Z0-9]*.* [a-zA-Z0-9]*/[a-zA-Z0-9]*
var Files embed.FS
