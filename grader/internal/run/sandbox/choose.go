package sandbox

import (
	"errors"
	"fmt"
)

// The values of the --sandbox flag.
const (
	choiceAuto   = "auto"
	choiceKernel = "kernel"
	choiceWasm   = "wasm"
)

// Choices lists the values that the --sandbox flag accepts.
var Choices = []string{choiceAuto, choiceKernel, choiceWasm}

// errNoWasm reports that this build of the grader leaves out [WasmHost].
var errNoWasm = errors.New("a workspace's grader has no WebAssembly sandbox; " +
	"use a grader that was installed or built from the course's repository")

// Choose returns the sandbox for a value of the --sandbox flag, given the sandbox that the kernel
// offers. untrusted says that the code is not the user's own, and so has to be isolated.
//
//   - "kernel" gives the kernel's sandbox, or an error if that does not isolate a worker.
//   - "wasm" gives the WebAssembly sandbox, or an error if this build has none.
//   - Anything else means "auto". That gives the kernel's sandbox, however weak, unless the code
//     is untrusted and would not be isolated. In that case it is like "wasm".
func Choose(choice string, kernel Sandbox, untrusted bool) (Sandbox, error) {
	const weakKernel = "this system's kernel cannot confine students' code (it offers %s)"
	switch choice {
	case choiceKernel:
		if !kernel.Isolates() {
			return kernel, fmt.Errorf(weakKernel+"; give --sandbox wasm", kernel)
		}
		return kernel, nil
	case choiceWasm:
		if !WasmHost.Available() {
			return kernel, errNoWasm
		}
		return Sandbox{wasm: true}, nil
	}
	if kernel.Isolates() || !untrusted {
		return kernel, nil
	}
	if !WasmHost.Available() {
		const lastResort = "Or, on a machine that holds nothing of value, add --no-sandbox"
		return kernel, fmt.Errorf(weakKernel+", and %w. "+lastResort, kernel, errNoWasm)
	}
	return Sandbox{wasm: true}, nil
}
