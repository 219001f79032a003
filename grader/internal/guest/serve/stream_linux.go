package serve

import (
	"io"
	"os"
	"syscall"
	"unsafe"
)

// A rawStream reads and writes a file without telling Go's scheduler. The worker has nothing
// else to run meanwhile, and waking threads for every call would cost more than the call.
type rawStream struct {
	file *os.File // file is kept because collecting it would close fd.
	fd   uintptr
}

// openStream returns the quickest way that this system has to read and write f.
func openStream(f *os.File) io.ReadWriter { return rawStream{f, f.Fd()} }

// transfer makes one read or write system call on p, and repeats it if a signal interrupts it.
func (s rawStream) transfer(trap uintptr, p []byte) (int, error) {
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

func (s rawStream) Read(p []byte) (int, error) { return s.transfer(syscall.SYS_READ, p) }

func (s rawStream) Write(p []byte) (done int, _ error) {
	for done < len(p) {
		n, err := s.transfer(syscall.SYS_WRITE, p[done:])
		done += n
		if err != nil {
			return done, err
		}
	}
	return done, nil
}
