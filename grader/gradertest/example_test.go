package gradertest_test

import (
	"testing"

	"example.com/huffgrade/grader/gradertest"
	"example.com/huffgrade/grader/kit"
)

func Double(n int) int { return n + n }

// An exercise's whole test, for a course with no kit.
func ExampleRun() {
	_ = func(t *testing.T) {
		gradertest.Run(t, "twice", kit.Kit{}, gradertest.Symbols{"Double": Double})
	}
}
