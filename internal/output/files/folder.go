package files

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A Folder is a place for downloads.
type Folder struct {
	path string // as the program spelled it
	real string
}

// Folder checks that the program may save files in a folder. The working folder is "".
func (g *Guard) Folder(path string) (Folder, error) {
	real, err := g.resolve(cmp.Or(path, "."))
	if err != nil {
		return Folder{}, failed("save in", path, err)
	}
	return Folder{path, real}, nil
}

// Save streams content to a new file in f, under a safe form of name, and returns the file's path.
//
// It replaces no file. If one of that name has the same content, it is the result, so that running again adds no
// copies. If its content differs, a digest of the new content goes into the name. An error of content is
// returned as it is.
func (f Folder) Save(name string, content io.Reader) (string, error) {
	name = SafeName(name)
	source := &watchedReader{r: content}
	saved, err := f.save(name, source)
	switch {
	case source.err != nil:
		return "", source.err
	case err != nil:
		return "", failed("write", filepath.Join(f.path, name), err)
	}
	return filepath.Join(f.path, saved), nil
}

func (f Folder) save(name string, content io.Reader) (string, error) {
	if err := os.MkdirAll(f.real, 0o777); err != nil {
		return "", err
	}
	temp, err := createTemp(f.real)
	if err != nil {
		return "", err
	}
	defer os.Remove(temp.Name())
	hash := sha256.New()
	size, err := io.Copy(io.MultiWriter(temp, hash), content)
	if err := cmp.Or(err, temp.Close()); err != nil {
		return "", err
	}
	digest := hash.Sum(nil)
	stem, extension := splitExtension(name)
	for _, candidate := range []string{
		name,
		fmt.Sprintf("%s-%x%s", stem, digest[:4], extension),
		fmt.Sprintf("%s-%x%s", stem, digest[:16], extension),
	} {
		path := filepath.Join(f.real, candidate)
		err := renameIfAbsent(temp.Name(), path)
		if !errors.Is(err, fs.ErrExist) {
			return candidate, err
		}
		if hasContent(path, size, digest) {
			return candidate, nil
		}
	}
	return "", fs.ErrExist
}

// renameIfAbsent gives a file a second name, or fails with fs.ErrExist. The old name may remain.
func renameIfAbsent(from, to string) error {
	err := os.Link(from, to)
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// Some file systems have no hard links. There the test and the rename are two steps.
	if _, err := os.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to)
}

// hasContent reports whether path is a regular file of the given size and SHA-256 digest.
func hasContent(path string, size int64, digest []byte) bool {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() != size {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return err == nil && bytes.Equal(hash.Sum(nil), digest)
}

// A watchedReader keeps its reader's error, so that a broken download can be told from a full disk.
type watchedReader struct {
	r   io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	if err != io.EOF {
		w.err = err
	}
	return n, err
}
