package archive_test

import (
	"os"
	"testing"

	"example.com/huffgrade/grader/internal/child"
	"example.com/huffgrade/grader/internal/submission/archive"
)

func TestMain(m *testing.M) {
	child.Dispatch(archive.Converter)
	os.Exit(m.Run())
}
