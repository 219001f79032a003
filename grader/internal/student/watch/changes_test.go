package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/textfile"
)

func TestAChangeIsFoundWithoutEventsOrANewModificationTime(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := filepath.Join(dir, "a.go")
	save := func(text string) {
		require.NoError(t, os.WriteFile(file, []byte(text), 0o666))
		require.NoError(t, os.Chtimes(file, time.Unix(1, 0), time.Unix(1, 0)))
	}
	save("one")
	changed := notifyChanges(t.Context(), nil, dir)
	save("two")
	require.Eventually(t, func() bool { return len(changed) == 1 }, time.Minute, 10*time.Millisecond)
}

func TestOnlySourceAndCasesCountAsChanges(t *testing.T) {
	t.Parallel()
	for name, counts := range map[string]bool{
		"exercises/leaf/leaf.go":   true,
		"cases/texts/song.txt":     true,
		"exercises/leaf/notes.txt": false,
		"exercises/leaf/.#leaf.go": false,
		"exercises/.git/hook.go":   false,
	} {
		dir := t.TempDir()
		watched := []string{filepath.Join(dir, "exercises"), filepath.Join(dir, "cases")}
		before := scan(nil, watched)
		require.NoError(t, textfile.Write(filepath.Join(dir, name), []byte("text")))
		assert.Equal(t, counts, scan(nil, watched) != before, name)
	}
}
