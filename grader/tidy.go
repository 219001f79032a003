//go:build tidy

package grader

// A course may run go mod tidy before it has tests. This keeps what they will need in its go.mod.
import _ "example.com/huffgrade/grader/gradertest"
