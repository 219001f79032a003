package sandbox

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	weakKernel   = Sandbox{landlockABI: 1}
	strongKernel = Sandbox{seccomp: true}
	webAssembly  = Sandbox{wasm: true}
)

func TestUntrustedCodeIsAlwaysIsolated(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		choice       string
		untrusted    bool
		kernel, want Sandbox
	}{
		{"auto", true, strongKernel, strongKernel},
		{"auto", true, weakKernel, webAssembly},
		{"auto", false, weakKernel, weakKernel},
		{"wasm", false, strongKernel, webAssembly},
		{"kernel", true, strongKernel, strongKernel},
	} {
		got, err := Choose(test.choice, test.kernel, test.untrusted)
		require.NoError(t, err)
		assert.Equal(t, test.want, got, "%+v", test)
	}
	_, err := Choose("kernel", weakKernel, false)
	assert.ErrorContains(t, err, "--sandbox wasm")
}

// This test changes WasmHost, so it cannot run in parallel.
func TestABuildWithoutWebAssemblySaysSo(t *testing.T) {
	hostMain := WasmHost.Main
	defer func() { WasmHost.Main = hostMain }()
	WasmHost.Main = nil

	_, err := Choose("auto", weakKernel, true)
	assert.ErrorContains(t, err, "built from the course's repository")
	assert.ErrorContains(t, err, "--no-sandbox")
	_, err = Choose("wasm", strongKernel, false)
	assert.ErrorIs(t, err, errNoWasm)
}

func TestString(t *testing.T) {
	t.Parallel()
	for want, s := range map[string]Sandbox{
		"none":                              {},
		"wasm (wazero)":                     webAssembly,
		"landlock v4 + seccomp":             {landlockABI: 4, seccomp: true},
		"landlock v1 + separate user 65534": {landlockABI: 1, user: nobody},
	} {
		assert.Equal(t, want, s.String())
	}
}
