package serve

import (
	"io"
	"os"
	"syscall"
	"unsafe"
)

// A stream reads and writes without telling the scheduler. It has nothing else to
// run meanwhile, and waking its threads for every call would cost more than the call.
type stream struct {
	file *os.File // which would be closed if it were collected
	fd   uintptr
}

func open(f *os.File) io.ReadWriter { return stream{f, f.Fd()} }

func (s stream) raw(trap uintptr, p []byte) (int, error) {
	for {
		n, _, errno := syscall.RawSyscall(trap, s.fd, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
		switch {
		case errno == syscall.EINTR:
		case errno != 0:
			return 0, errno
		case n == 0 && len(p) > 0:
			return 0, io.EOF
		default:
			return int(n), nil
		}
	}
}

func (s stream) Read(p []byte) (int, error) { return s.raw(syscall.SYS_READ, p) }

func (s stream) Write(p []byte) (done int, _ error) {
	for done < len(p) {
		n, err := s.raw(syscall.SYS_WRITE, p[done:])
		if done += n; err != nil {
			return done, err
		}
	}
	return done, nil
}
