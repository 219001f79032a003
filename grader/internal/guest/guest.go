// Package guest carries the source of the packages that are compiled into a worker,
// which is the process that runs a student's code.
//
// Those packages, in the folders below this one, import only each other and a small
// part of the standard library, because a student waits for the linker on every run.
package guest

import "embed"

// ImportPath is the import path of this package. Each folder in [Source] is a package below it.
const ImportPath = "example.com/huffgrade/grader/internal/guest"

// Source holds every Go file of the packages below this one, under names such as
// "meter/meter.go". That includes _test.go files and files for other systems, which
// whoever compiles the packages must skip.
//
//go:embed */*.go
var Source embed.FS
