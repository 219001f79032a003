package sandbox

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStrangersCodeIsAlwaysConfined(t *testing.T) {
	weak, strong, wasm := Sandbox{landlock: 1}, Sandbox{seccomp: true}, Sandbox{wasm: true}
	for _, test := range []struct {
		choice       string
		strangers    bool
		kernel, want Sandbox
	}{{"auto", true, strong, strong}, {"auto", true, weak, wasm}, {"auto", false, weak, weak}, {"wasm", false, strong, wasm}, {"kernel", true, strong, strong}} {
		got, err := Choose(test.choice, test.kernel, test.strangers)
		require.NoError(t, err)
		assert.Equal(t, test.want, got, "%+v", test)
	}
	_, err := Choose("kernel", weak, false)
	assert.ErrorContains(t, err, "--sandbox wasm")

	host := WasmHost.Main
	WasmHost.Main = nil
	defer func() { WasmHost.Main = host }()
	_, err = Choose("auto", weak, true)
	assert.ErrorContains(t, err, "built from the course's repository")
}
