package files

import (
	"errors"
	"os"
)

// Upload checks that the program may read a file, and can, in order to send it. It returns the file's real path.
func (g *Guard) Upload(path string) (real string, size int64, err error) {
	real, info, err := g.locate(path)
	if err == nil && info != nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err != nil {
		return "", 0, failed("upload", path, err)
	}
	file, err := os.Open(real)
	if err == nil {
		defer file.Close()
		info, err = file.Stat()
	}
	if err != nil {
		return "", 0, failed("upload", path, err)
	}
	return real, info.Size(), nil
}
