package watch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestChangesAreFoundWithoutEventsOrANewTime(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "a.go")
	save := func(text string) {
		require.NoError(t, os.WriteFile(file, []byte(text), 0o666))
		require.NoError(t, os.Chtimes(file, time.Unix(1, 0), time.Unix(1, 0)))
	}
	save("one")
	changed := changes(t.Context(), nil, dir)
	save("two")
	require.Eventually(t, func() bool { return len(changed) == 1 }, time.Minute, 10*time.Millisecond)
}
