//go:build amd64 || arm64

package sandbox

import (
	"encoding/binary"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/bpf"
	"golang.org/x/sys/unix"
)

// The two decisions that the filter may return, as the kernel defines them.
const (
	allowed         = 0x7fff0000
	failedWithEPERM = 0x00050001
)

// callNumbers is more than the number of any system call that Linux has.
const callNumbers = 1024

// nativeArch is how the kernel names this architecture to a filter.
var nativeArch = map[string]uint32{"amd64": 0xc000003e, "arm64": 0xc00000b7}[runtime.GOARCH]

// An interpreter runs a worker's seccomp filter outside the kernel.
type interpreter struct {
	t  *testing.T
	vm *bpf.VM
}

// newInterpreter loads the bytes that a worker with this process id would give to the kernel.
func newInterpreter(t *testing.T, pid int) interpreter {
	_, filter, err := Sandbox{seccomp: true}.Policies(pid)
	require.NoError(t, err)
	raw := make([]bpf.RawInstruction, len(filter)/unix.SizeofSockFilter)
	_, err = binary.Decode(filter, binary.NativeEndian, raw)
	require.NoError(t, err)
	program, ok := bpf.Disassemble(raw)
	require.True(t, ok)
	vm, err := bpf.NewVM(program)
	require.NoError(t, err)
	return interpreter{t, vm}
}

// allows reports whether the filter allows a system call. The only other decision may be EPERM.
func (in interpreter) allows(arch, number uint32, args [6]uint64) bool {
	words := []uint32{number, arch, 0, 0}
	for _, arg := range args {
		words = append(words, uint32(arg), uint32(arg>>32))
	}
	// The interpreter is made for packets, so it loads each word as big-endian.
	data, err := binary.Append(nil, binary.BigEndian, words)
	require.NoError(in.t, err)
	decision, err := in.vm.Run(data)
	require.NoError(in.t, err)
	if decision != allowed {
		require.Equal(in.t, failedWithEPERM, decision)
	}
	return decision == allowed
}

func TestTheFilterDecidesEveryCallNumber(t *testing.T) {
	t.Parallel()
	const pid = 4242
	const x32Bit = 0x40000000
	always := []uint32{
		unix.SYS_CLOCK_GETTIME, unix.SYS_CLOSE, unix.SYS_EPOLL_CREATE1, unix.SYS_EPOLL_CTL, unix.SYS_EPOLL_PWAIT,
		unix.SYS_EVENTFD2, unix.SYS_EXIT, unix.SYS_EXIT_GROUP, unix.SYS_FUTEX, unix.SYS_GETPID, unix.SYS_GETRANDOM,
		unix.SYS_GETTID, unix.SYS_GETTIMEOFDAY, unix.SYS_MADVISE, unix.SYS_MUNMAP, unix.SYS_NANOSLEEP, unix.SYS_READ,
		unix.SYS_RESTART_SYSCALL, unix.SYS_RT_SIGACTION, unix.SYS_RT_SIGPROCMASK, unix.SYS_RT_SIGRETURN,
		unix.SYS_SCHED_YIELD, unix.SYS_SIGALTSTACK, unix.SYS_WRITE,
	}
	// Each key is a value for all six arguments. It maps to the other calls that are then allowed.
	alsoAllowed := map[uint64][]uint32{
		0:                 {unix.SYS_MMAP},
		1:                 nil,
		pid:               {unix.SYS_MMAP, unix.SYS_TGKILL},
		unix.CLONE_THREAD: {unix.SYS_MMAP, unix.SYS_CLONE},
		1<<64 - 1:         {unix.SYS_CLONE},
	}
	in := newInterpreter(t, pid)
	for arg, also := range alsoAllowed {
		args := [6]uint64{arg, arg, arg, arg, arg, arg}
		var got []uint32
		for number := range uint32(callNumbers) {
			if in.allows(nativeArch, number, args) {
				got = append(got, number)
			}
			assert.False(t, in.allows(nativeArch, number|x32Bit, args), "x32 call %d", number)
			assert.False(t, in.allows(unix.AUDIT_ARCH_I386, number, args), "i386 call %d", number)
			assert.False(t, in.allows(unix.AUDIT_ARCH_ARM, number, args), "arm call %d", number)
		}
		assert.ElementsMatch(t, slices.Concat(always, also), got, "arguments %#x", arg)
	}
}

// The arguments and the process ids include call numbers, which a filter could confuse with them.
func TestTheFilterTestsTheRightArgument(t *testing.T) {
	t.Parallel()
	for _, pid := range []uint64{unix.SYS_CLONE, unix.SYS_TGKILL, unix.CLONE_THREAD + 1} {
		values := []uint64{pid, pid << 32, unix.CLONE_THREAD << 32}
		for number := range uint64(callNumbers) {
			values = append(values, number, number|unix.CLONE_THREAD)
		}
		in := newInterpreter(t, int(pid))
		for _, v := range values {
			// The arguments that do not matter would pass the tests of the other calls.
			for _, other := range []uint64{pid, unix.CLONE_THREAD} {
				mmap := in.allows(nativeArch, unix.SYS_MMAP, [6]uint64{other, other, other, v, other, other})
				require.Equal(t, v&0x101 == 0, mmap, "mmap with flags %#x in process %d", v, pid)
				args := [6]uint64{v, other, other, other, other, other}
				clone := in.allows(nativeArch, unix.SYS_CLONE, args)
				require.Equal(t, v&0x10000 != 0, clone, "clone with flags %#x in process %d", v, pid)
				tgkill := in.allows(nativeArch, unix.SYS_TGKILL, args)
				require.Equal(t, v == pid, tgkill, "tgkill of %d in process %d", v, pid)
			}
		}
	}
}

// A kernel refuses a ruleset that names a right which is newer than the kernel.
func TestTheRulesetHasTheRightsOfEachVersion(t *testing.T) {
	t.Parallel()
	for abi, want := range map[int]rulesetAttr{
		1:  {0x1fff, 0, 0},
		2:  {0x3fff, 0, 0},
		3:  {0x7fff, 0, 0},
		4:  {0x7fff, 0x3, 0},
		5:  {0xffff, 0x3, 0},
		6:  {0xffff, 0x3, 0x3},
		8:  {0xffff, 0x3, 0x3},
		9:  {0x1ffff, 0x3, 0x3},
		10: {0x1ffff, 0xf, 0x3},
		11: {0x1ffff, 0xf, 0x3},
	} {
		assert.Equal(t, want, denyAllRuleset(abi), "version %d", abi)
	}
}
