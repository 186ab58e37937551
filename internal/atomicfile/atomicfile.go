// Package atomicfile replaces a file whole or not at all, for one process at a time.
//
// The new content is written to a draft beside the file, .NAME.hawk-part, which is locked while it is open.
// A draft that a killed process left has no lock, and the next process removes it.
package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
)

// ErrLocked is the error for a file that another process has claimed.
var ErrLocked = errors.New("another hawk is using it")

// A Draft is the next content of a file. Call [Draft.Commit] or [Draft.Discard].
type Draft struct {
	*os.File
	target string
	done   bool
}

// Create claims the file at path, which need not exist, and returns an empty draft of it. The draft has at most the
// permissions perm, and at most those of the file. If path is a symbolic link, the file that it leads to is replaced.
func Create(path string, perm fs.FileMode) (*Draft, error) {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case !old.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case old.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only") // Renaming a new file over it would not notice.
	default:
		perm &= old.Mode().Perm()
	}
	file, err := claim(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".hawk-part"), perm)
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = file.Chmod(perm) // The umask may have narrowed it. Some file systems have no modes.
	}
	return &Draft{File: file, target: path}, nil
}

// claim creates a file and locks it.
func claim(path string, perm fs.FileMode) (*os.File, error) {
	file, err := openLocked(path, os.O_CREATE|os.O_EXCL, perm)
	if !errors.Is(err, fs.ErrExist) {
		return file, err
	}
	if left, err := openLocked(path, 0, 0); err == nil {
		if err := closeAfter(left, os.Remove); err != nil {
			return nil, err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	file, err = openLocked(path, os.O_CREATE|os.O_EXCL, perm)
	if errors.Is(err, fs.ErrExist) {
		return nil, ErrLocked
	}
	return file, err
}

func openLocked(path string, flags int, perm fs.FileMode) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|flags, perm)
	if err != nil {
		return nil, err
	}
	err = Lock(file)
	if err == nil && !isAt(file, path) {
		err = ErrLocked // Its last holder has moved it since it was opened.
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func isAt(file *os.File, path string) bool {
	opened, openedErr := file.Stat()
	named, namedErr := os.Stat(path)
	return openedErr == nil && namedErr == nil && os.SameFile(opened, named)
}

// closeAfter moves or removes a file while it is still locked. Windows does neither to an open file, and so needs
// no lock for that.
func closeAfter(file *os.File, move func(path string) error) error {
	if runtime.GOOS == "windows" {
		return cmp.Or(file.Close(), move(file.Name()))
	}
	return cmp.Or(move(file.Name()), file.Close())
}

// Commit puts the draft in the file's place, once it is on the disk.
func (d *Draft) Commit() error {
	if err := d.Sync(); err != nil {
		d.Discard()
		return err
	}
	d.done = true
	return closeAfter(d.File, func(path string) error { return os.Rename(path, d.target) })
}

// Discard leaves the file as it was. After Commit it does nothing.
func (d *Draft) Discard() {
	if !d.done {
		d.done = true
		_ = closeAfter(d.File, os.Remove) // The next Create removes what is left.
	}
}
