package worker_test

import (
	"testing"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
)

func TestMain(m *testing.M) { gradingtest.Main(m) }
