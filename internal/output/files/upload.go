package files

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"

	"hawk/internal/request"
)

// Upload checks that the program may read a file, and can, in order to send it.
func (g *Guard) Upload(path string) (request.Upload, error) {
	real, info, err := g.locate(path)
	switch {
	case err != nil:
		return request.Upload{}, failed("upload", path, err)
	case info != nil && !info.Mode().IsRegular():
		return request.Upload{}, failed("upload", path, errors.New("it is not a regular file"))
	}
	sum, err := digest(real)
	if err != nil || info == nil {
		return request.Upload{}, failed("upload", path, cmp.Or(err, fs.ErrNotExist))
	}
	return request.Upload{Name: filepath.Base(path), Path: real, Size: info.Size(), Digest: sum}, nil
}
