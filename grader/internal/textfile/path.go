package textfile

import (
	"os"
	"regexp"
)

// SameFile reports whether two paths lead to the same existing file or folder.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// windowsDeviceName matches the names that Windows reserves for devices.
var windowsDeviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)

// IsWindowsDeviceName reports whether stem, a file name without its extension, is one that Windows
// reserves for a device, such as "aux". Windows allows no such file, whatever its extension.
func IsWindowsDeviceName(stem string) bool { return windowsDeviceName.MatchString(stem) }
