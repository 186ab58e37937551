package files

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Read returns the content of a file, which must be at most limit bytes.
// The error for a file that the program may read, and that is not there, is [fs.ErrNotExist].
func (g *Guard) Read(path string, limit int64) ([]byte, error) {
	content, err := g.read(path, limit)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, missingError{failed("read", path, err)}
	}
	if err != nil {
		return nil, failed("read", path, err)
	}
	return content, nil
}

type missingError struct{ error }

func (missingError) Is(target error) bool { return target == fs.ErrNotExist }

func (g *Guard) read(path string, limit int64) ([]byte, error) {
	real, _, err := g.locate(path)
	if err != nil {
		return nil, err
	}
	delete(g.writings.byPath, real)
	file, err := os.Open(real)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(content)) > limit {
		return nil, fmt.Errorf("it is over the limit of %d bytes, which --max-size sets", limit)
	}
	return content, err
}

// Write makes text the content of a file, whole or not at all. It makes the file's folders.
func (g *Guard) Write(path, text string) error {
	if err := g.write(path, text); err != nil {
		return failed("write", path, err)
	}
	return nil
}

func (g *Guard) write(path, text string) error {
	if write := g.Streams[path]; write != nil && slices.Contains(g.Written, path) {
		return write(text)
	}
	real, old, err := g.prepare(path)
	if err != nil {
		return err
	}
	if old != nil && isSpecial(path, old) {
		return appendTo(real, text)
	}
	temp, err := createTemp(filepath.Dir(real))
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = temp.WriteString(text)
	if err := cmp.Or(err, temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), real)
}

func appendTo(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return cmp.Or(err, file.Close())
}

// isSpecial reports whether the file at path is only to be added to. A descriptor such as /dev/fd/3 may lead to a
// regular file, which the shell has opened and which must not be replaced.
func isSpecial(path string, info fs.FileInfo) bool {
	return strings.HasPrefix(path, "/dev/fd/") || !info.Mode().IsRegular() && !info.IsDir()
}

// Create opens an empty file that is to be written bit by bit. It makes the file's folders.
func (g *Guard) Create(path string) (io.WriteCloser, error) {
	real, _, err := g.prepare(path)
	if err != nil {
		return nil, failed("write", path, err)
	}
	file, err := os.OpenFile(real, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, failed("write", path, err)
	}
	return file, nil
}

// Identify returns the same text for each spelling of one file's path.
func Identify(path string) string {
	real, err := realPath(path)
	if err != nil {
		return path
	}
	return real
}

// locate checks path, and returns where its file is. The FileInfo is nil if there is no such file yet.
func (g *Guard) locate(path string) (string, fs.FileInfo, error) {
	info, _ := os.Stat(path) // whatever is wrong shows when the file is opened
	special := info != nil && isSpecial(path, info)
	if special && slices.Contains(g.Written, path) {
		return path, info, nil // It is not resolved, since a link such as /dev/stdout may lead to no path.
	}
	real, err := g.resolve(path)
	switch {
	case err != nil:
		return "", nil, err
	case special:
		return "", nil, errors.New("it is not a regular file")
	case info != nil && info.IsDir(), os.IsPathSeparator(path[len(path)-1]):
		return "", nil, errors.New("it is a folder")
	}
	return real, info, nil
}

// prepare is locate for a file that is about to be written.
func (g *Guard) prepare(path string) (string, fs.FileInfo, error) {
	real, old, err := g.locate(path)
	switch {
	case err != nil:
		return "", nil, err
	case old == nil:
		return real, nil, os.MkdirAll(filepath.Dir(real), 0o777)
	case isSpecial(path, old):
		return real, old, nil
	}
	if role := g.Protected(real, old); role != "" {
		return "", nil, fmt.Errorf("it is %s of this run", role)
	}
	if old.Mode().Perm()&0o222 == 0 {
		return "", nil, errors.New("it is read-only") // Renaming a new file over it would not notice.
	}
	return real, old, nil
}

// createTemp creates a file that is renamed once it is whole. Unlike os.CreateTemp, it leaves the mode to the umask.
func createTemp(folder string) (*os.File, error) {
	path := filepath.Join(folder, ".hawk-"+rand.Text()[:12]+".part")
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
}
