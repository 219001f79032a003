package child

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"regexp"
	"sync"
)

// ExecutableID returns a hash that changes whenever this executable's content does.
var ExecutableID = sync.OnceValues(func() (string, error) {
	name, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, 32<<10))
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	hash.Write(head)
	// The go command puts a hash of the whole file near its start, which saves reading the rest.
	if !buildID.Match(head) {
		_, err = io.Copy(hash, file)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), err
})

// buildID matches the build ID that the go command writes into an executable.
var buildID = regexp.MustCompile(`/[\w-]{20}/[\w-]{20}/[\w-]{20}`)
