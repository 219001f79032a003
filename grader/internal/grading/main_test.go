package grading_test

import (
	"testing"
	"time"

	"example.com/huffgrade/grader/internal/grading/gradingtest"
)

func TestMain(m *testing.M) { gradingtest.MainOverlapping(m) }

// ampleTime is a time limit that no call reaches by accident, even on a busy machine.
const ampleTime = time.Minute
