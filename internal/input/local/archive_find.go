package local

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/page"
)

const zipMagic = "PK\x03\x04"

// mayBeArchive reports whether a file deserves a closer look although it does not start with a record: it is a zip, as
// a WACZ file is, or its name suggests that its first record is damaged.
func mayBeArchive(name string, head []byte) bool {
	return bytes.HasPrefix(head, []byte(zipMagic)) || unpack.Compressed(head) && hasArchiveExtension(name)
}

func hasArchiveExtension(name string) bool {
	name = strings.ToLower(name)
	name = strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".zst")
	return slices.Contains([]string{".warc", ".arc", ".wacz"}, filepath.Ext(name))
}

// feedIfArchive feeds content, which was read from stored, unless it is a plain page.
func (f *Reader) feedIfArchive(name string, stored io.Reader, content *unpack.Reader) bool {
	head := content.Peek(warc.MagicSize)
	switch {
	case bytes.HasPrefix(head, []byte(zipMagic)):
		f.feedZipStream(name, stored, content)
	case warc.IsArchive(head), startsDamaged(content):
		f.feedArchive(name, content)
	default:
		return false
	}
	return true
}

// startsDamaged reports whether content is gzip data with a fault near its start, which good records may follow.
func startsDamaged(content *unpack.Reader) bool {
	if content.Unchecked() {
		content.Peek(64 << 10)
	}
	return content.Damage() != nil
}

// feedZipStream feeds a zip. Its directory is at its end, so unless it is a regular file it is read into memory.
func (f *Reader) feedZipStream(name string, stored io.Reader, content io.Reader) {
	if file, ok := stored.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && f.feedWACZ(name, file, info.Size()) {
			return
		}
	}
	body, err := unpack.ReadAll(content, 0, f.options.MaxSize)
	if _, tooLarge := errors.AsType[unpack.TooLargeError](err); tooLarge {
		err = fmt.Errorf("%w; a WACZ file of any size is read if it is named and not piped", err)
	}
	switch {
	case err != nil:
		f.fail(source.Named(name, err))
	case f.feedWACZ(name, bytes.NewReader(body), int64(len(body))):
	case strings.EqualFold(filepath.Ext(name), ".wacz"):
		f.fail(source.Named(name, errors.New("the WACZ file is cut off, or holds no web archive")))
	default:
		// Package page says what other kind of zip this is.
		f.sink.Submit(source.Ready(source.Source{Body: body, Origin: page.Origin{Name: name}}))
	}
}

// feedWACZ feeds the archives in a zip, and reports whether it has any.
func (f *Reader) feedWACZ(name string, file io.ReaderAt, size int64) bool {
	entries := archivesInZip(file, size)
	if len(entries) == 0 {
		return false
	}
	name = source.DisplayName(name)
	var tally archiveTally
	for _, entry := range entries {
		// Several WACZ files may be bundled, uncompressed, in another.
		inner := []*zip.File{entry}
		prefix := name
		if start, err := entry.DataOffset(); err == nil && entry.Method == zip.Store {
			size := int64(entry.CompressedSize64)
			if bundled := archivesInZip(io.NewSectionReader(file, start, size), size); len(bundled) > 0 {
				inner = bundled
				prefix += ": " + entry.Name
			}
		}
		for _, entry := range inner {
			f.feedZipEntry(prefix+": "+entry.Name, entry, &tally)
		}
	}
	f.warnOfTally(name, tally)
	return true
}

// archivesInZip returns the entries that are named as archives, in the order of their names.
func archivesInZip(file io.ReaderAt, size int64) []*zip.File {
	head := make([]byte, len(zipMagic))
	if _, err := file.ReadAt(head, 0); err != nil || string(head) != zipMagic {
		return nil
	}
	directory, err := zip.NewReader(file, size)
	if err != nil {
		return nil
	}
	entries := slices.DeleteFunc(directory.File, func(entry *zip.File) bool {
		return !hasArchiveExtension(entry.Name) || strings.HasPrefix(entry.Name, "__MACOSX/")
	})
	slices.SortStableFunc(entries, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	return entries
}

func (f *Reader) feedZipEntry(name string, entry *zip.File, tally *archiveTally) {
	stored, err := entry.Open()
	if err != nil {
		tally.found++
		f.fail(source.Named(name, err))
		return
	}
	defer stored.Close()
	content := unpack.NewReader(stored)
	defer content.Close()
	f.feedRecords(name, content, tally)
}

// feedArchivesIn feeds the archives under a folder that has no pages, such as a crawler's output or an unpacked WACZ
// file. It reports whether there are any.
func (f *Reader) feedArchivesIn(root string) bool {
	prefix := strings.TrimSuffix(root, string(filepath.Separator)) + string(filepath.Separator)
	var paths []string
	// The walk that looked for pages has reported any folder that cannot be read.
	_ = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		path = prefix + filepath.FromSlash(path)
		if err == nil && hasArchiveExtension(path) && isFile(strings.TrimSuffix(path, entry.Name()), entry) {
			paths = append(paths, path)
		}
		return f.ctx.Err()
	})
	slices.Sort(paths)
	for _, path := range paths {
		if !f.stopped() {
			f.FeedPath(path)
		}
	}
	return len(paths) > 0
}
