package archive

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"time"
)

func init() {
	Wrappers[".tar"] = wrapInTar
	Wrappers[".tar.gz"] = wrapInTarGzip
	Wrappers[".tgz"] = wrapInTarGzip
}

// wrapInTar is the [Wrapper] that makes an uncompressed tar archive.
func wrapInTar(name string, data []byte) ([]byte, error) {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	header := &tar.Header{Name: name, Size: int64(len(data)), Mode: 0o644, ModTime: time.Now()}
	if err := w.WriteHeader(header); err != nil {
		return nil, err
	}
	if _, err := w.Write(data); err != nil {
		return nil, err
	}
	err := w.Close()
	return out.Bytes(), err
}

// wrapInTarGzip is the [Wrapper] that makes a tar archive compressed with gzip.
func wrapInTarGzip(name string, data []byte) ([]byte, error) {
	tarData, err := wrapInTar(name, data)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write(tarData); err != nil {
		return nil, err
	}
	err = w.Close()
	return out.Bytes(), err
}
