package toolchain

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACompileErrorIsARejection(t *testing.T) {
	t.Parallel()
	tools, err := Find(t.Context(), "")
	require.NoError(t, err)
	dir := t.TempDir()
	compile := func(source string) error {
		require.NoError(t, os.WriteFile(filepath.Join(dir, "a.go"), []byte(source), 0o666))
		return tools.Run(t.Context(), Limits{Time: time.Minute, Memory: 512 << 20}, dir, "compile", "-p", "a", "a.go")
	}
	require.NoError(t, compile("package a"))
	assert.Equal(t, &Rejection{Output: "a.go:1:20: undefined: y"}, compile("package a; var x = y"))
}

func TestIsMachineFault(t *testing.T) {
	t.Parallel()
	for output, want := range map[string]bool{
		"":                                   true,
		"SIGSEGV: segmentation violation":    true,
		"write out: no space left on device": true,
		"a.go:1:20: undefined: y":            false,
		"a.go:1:1: internal compiler error: x\ngoroutine 1 [running]:": false,
		"a.go:1:9: cannot use `x: no space left on device":             false,
	} {
		assert.Equal(t, want, isMachineFault(output), output)
	}
}

func TestOnlyTheStartOfTheOutputIsKept(t *testing.T) {
	t.Parallel()
	var buffer prefixBuffer
	for range 3 {
		n, err := buffer.Write(make([]byte, 10<<10))
		require.NoError(t, err)
		assert.Equal(t, 10<<10, n)
	}
	assert.Len(t, buffer, 16<<10)
}
