package toolchain

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestADamagedArchiveLeavesGosCache(t *testing.T) {
	pkg := stdPackage{archive: filepath.Join(t.TempDir(), fmt.Sprintf("%x-d", sha256.Sum256([]byte("whole"))))}
	require.NoError(t, os.WriteFile(pkg.archive, []byte("whole"), 0o666))
	require.NoError(t, os.Chtimes(pkg.archive, time.Time{}, time.Unix(1, 0)))
	pkg.stamp = whole(pkg)
	require.NotEmpty(t, pkg.stamp)

	require.NoError(t, os.WriteFile(pkg.archive, []byte("whale"), 0o666))
	assert.Empty(t, whole(pkg))
	assert.NoFileExists(t, pkg.archive)
}
