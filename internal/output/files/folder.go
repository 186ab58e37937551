package files

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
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
	path = cmp.Or(path, ".")
	real, err := g.resolve(path)
	if err != nil {
		return Folder{}, failed("save in", path, err)
	}
	return Folder{path, real}, nil
}

// A Download is a file that was saved in a [Folder].
type Download struct {
	Path   string // in the program's spelling of the folder
	folder string // the real one
	name   string
}

// Copy returns d if it is in f, and otherwise a copy of it that is.
func (f Folder) Copy(d Download) (Download, error) {
	if d.folder == f.real {
		return d, nil
	}
	original, err := os.Open(filepath.Join(d.folder, d.name))
	if err != nil {
		return Download{}, err
	}
	defer original.Close()
	part, err := f.Create()
	if err != nil {
		return Download{}, err
	}
	defer part.Discard()
	if _, err := io.Copy(part.File, original); err != nil {
		return Download{}, err
	}
	return part.Keep(d.name)
}

// A Part is a new file in a [Folder], which has no name until it is whole. It must be discarded, even if it is kept.
type Part struct {
	File   *os.File
	folder Folder
}

// Create starts a file in f.
func (f Folder) Create() (Part, error) {
	if err := os.MkdirAll(f.real, 0o777); err != nil {
		return Part{}, failed("save in", f.path, err)
	}
	temp, err := createTemp(f.real)
	if err != nil {
		return Part{}, failed("save in", f.path, err)
	}
	return Part{temp, f}, nil
}

// Keep gives the file a safe form of name.
//
// It replaces no file. If one of that name has the same content, it is the result, so that running again adds no
// copies. If its content differs, a digest of the new content goes into the name.
func (p Part) Keep(name string) (Download, error) {
	f := p.folder
	name = SafeName(name)
	if err := p.File.Close(); err != nil {
		return Download{}, failed("write", filepath.Join(f.path, name), err)
	}
	free, err := f.place(p.File.Name(), name)
	if err != nil {
		return Download{}, failed("write", filepath.Join(f.path, name), err)
	}
	return Download{filepath.Join(f.path, free), f.real, free}, nil
}

// Discard removes the temporary file.
func (p Part) Discard() {
	p.File.Close()
	os.Remove(p.File.Name())
}

// place puts the file at temp under name, or under a name like it, which it returns.
func (f Folder) place(temp, name string) (string, error) {
	err := renameIfAbsent(temp, filepath.Join(f.real, name))
	if !errors.Is(err, fs.ErrExist) {
		return name, err
	}
	sum, err := digest(temp)
	if err != nil {
		return "", err
	}
	stem, extension := splitExtension(name)
	for _, suffix := range []string{"", "-" + sum[:8], "-" + sum[:32]} {
		candidate := stem + suffix + extension
		path := filepath.Join(f.real, candidate)
		if err := renameIfAbsent(temp, path); !errors.Is(err, fs.ErrExist) {
			return candidate, err
		}
		if other, _ := digest(path); other == sum {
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

// digest returns the SHA-256 of a regular file, in hex.
func digest(path string) (string, error) {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return "", cmp.Or(err, fs.ErrInvalid)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
