package main

import (
	"io/fs"
	"strings"
)

// A file is one file of a package.
type file struct {
	name string // its path in the archives, with slashes
	data []byte
	mode fs.FileMode
}

// commonFiles returns the files of the checkout that every package holds. They
// keep their places, so the links between the documents still work.
func commonFiles(checkout fs.FS) ([]file, error) {
	roots, err := fs.Glob(checkout, "*.md")
	if err != nil {
		return nil, err
	}
	var files []file
	visit := func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := entry.Name()
		unwanted := strings.HasPrefix(name, ".") || name == "__pycache__" || strings.HasSuffix(name, ".go")
		if unwanted && entry.IsDir() {
			return fs.SkipDir
		}
		if unwanted || entry.IsDir() {
			return nil
		}
		data, err := fs.ReadFile(checkout, path)
		f := file{path, data, 0o644}
		if strings.HasPrefix(string(data), "#!") { // a checkout on Windows has no modes to go by
			f.mode = 0o755
		}
		files = append(files, f)
		return err
	}
	for _, root := range append(roots, "bench/programs", "docs", "editors", "examples", "share") {
		if err := fs.WalkDir(checkout, root, visit); err != nil {
			return nil, err
		}
	}
	return files, nil
}
