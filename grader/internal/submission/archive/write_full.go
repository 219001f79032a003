package archive

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"time"
)

func init() {
	Wrappers[".tar"], Wrappers[".tar.gz"], Wrappers[".tgz"] = wrapTar, wrapTarGzip, wrapTarGzip
}

func wrapTar(name string, data []byte) ([]byte, error) {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	err := w.WriteHeader(&tar.Header{Name: name, Size: int64(len(data)), Mode: 0o644, ModTime: time.Now()})
	_, writeErr := w.Write(data)
	err = errors.Join(err, writeErr, w.Close())
	return out.Bytes(), err
}

func wrapTarGzip(name string, data []byte) ([]byte, error) {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	data, err := wrapTar(name, data)
	_, writeErr := w.Write(data)
	err = errors.Join(err, writeErr, w.Close())
	return out.Bytes(), err
}
