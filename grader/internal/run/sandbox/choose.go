package sandbox

import (
	"errors"
	"fmt"
)

// Choices are what --sandbox takes.
var Choices = []string{"auto", "kernel", "wasm"}

const elsewhere = "a workspace's grader has no WebAssembly sandbox; use a grader that was installed or built from the course's repository"

// Choose returns the sandbox that was asked for, given the kernel's. Only code that
// is not the user's own must have a strong one.
func Choose(choice string, kernel Sandbox, strangers bool) (Sandbox, error) {
	switch {
	case choice != "wasm" && (kernel.Isolates() || choice != "kernel" && !strangers):
		return kernel, nil
	case choice == "kernel":
		return kernel, fmt.Errorf("this system's kernel cannot confine students' code (it offers %s); give --sandbox wasm", kernel)
	case !WasmHost.Available() && choice == "wasm":
		return kernel, errors.New(elsewhere)
	case !WasmHost.Available():
		return kernel, fmt.Errorf("this system's kernel cannot confine students' code (it offers %s), and %s. Or, on a machine that holds nothing of value, add --no-sandbox", kernel, elsewhere)
	}
	return Sandbox{wasm: true}, nil
}
