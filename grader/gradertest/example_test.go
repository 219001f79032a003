package gradertest_test

import (
	"testing"

	"example.com/huffgrade/grader/gradertest"
)

func Double(n int) int { return n + n }

// An exercise's whole test, for a course with no kit.
func ExampleRun() {
	_ = func(t *testing.T) {
		gradertest.Run(t, gradertest.Exercise{Name: "twice", Funcs: map[string]any{"Double": Double}})
	}
}
