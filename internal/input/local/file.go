package local

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// typicalRatio is how much a compressed page is expected to grow. The meter corrects it.
const typicalRatio = 5

// FeedPath feeds a file, folder, pipe or device that the user named.
func (f *Reader) FeedPath(path string) {
	file, info, err := openFile(path)
	switch {
	case err != nil:
		f.fail(explainMissing(path, err))
	case info.IsDir():
		file.Close()
		f.feedFolder(path)
	case strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/"):
		f.feedFile(file, info, "", source.Place{}) // It has no folder of its own.
	default:
		f.feedFile(file, info, filepath.Dir(path), source.Place{})
	}
}

func openFile(path string) (*os.File, fs.FileInfo, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, info, nil
}

// explainMissing words the error for a name that could not be opened, and may have been meant as a URL.
func explainMissing(name string, err error) error {
	if name == "" {
		return errors.New("an input's name is empty; is a shell variable unset?")
	}
	if strings.Contains(name, "://") {
		return source.Named(web.Redact(name), errors.New("only http and https URLs can be fetched"))
	}
	host, _, _ := strings.Cut(name, "/")
	if errors.Is(err, fs.ErrNotExist) && looksLikeHost(host) {
		withoutUser := name[strings.LastIndexByte(host, '@')+1:]
		return fmt.Errorf("%w; for a web page, start with https://", source.Named(withoutUser, err))
	}
	return source.Named(name, err)
}

func looksLikeHost(s string) bool {
	switch filepath.Ext(s) {
	case ".com", ".org", ".net", ".edu", ".gov", ".io":
		return true
	}
	return strings.HasPrefix(s, "www.") || strings.HasPrefix(s, "localhost:") || strings.HasPrefix(s, "127.0.0.1")
}

// feedFile feeds an open file, and sees to it that it is closed. Its links may not leave folder.
func (f *Reader) feedFile(file *os.File, info fs.FileInfo, folder string, at source.Place) {
	name := file.Name()
	if f.options.Recording.Claims(info) {
		file.Close()
		f.fail(source.Named(name, errors.New("--record would overwrite this input")))
		return
	}
	// The files of /proc claim to be empty.
	if !info.Mode().IsRegular() || info.Size() == 0 {
		defer f.closeWhenStopped(file)()
		f.FeedStream(name, file)
		return
	}
	head, archive := sniff(file)
	if archive || mayBeArchive(name, head) {
		defer file.Close()
		f.options.Replays.Offer(name)
		f.FeedStream(name, file)
		return
	}
	f.pages.Add(1)
	if at.Link == "" {
		f.files.addStart(name)
	}
	size := info.Size()
	limit := f.options.MaxSize
	compressed := unpack.Compressed(head)
	j := source.Job{Name: name, Cost: min(size, limit)}
	if compressed {
		j.Cost = min(size*typicalRatio, limit) + unpack.Overhead(head)
	}
	j.Read = func(m source.Meter) (source.Source, error) {
		defer file.Close()
		src := source.Source{Origin: page.Origin{Name: name, Folder: folder}, Place: at}
		var err error
		if compressed {
			content := unpack.NewReader(file)
			defer content.Close()
			src.Body, err = unpack.ReadAll(m.Reader(content), 0, limit)
		} else {
			src.Recycle = f.buffers.put
			src.Body, err = readExactly(file, size, limit, &f.buffers)
		}
		if err != nil {
			return source.Source{}, source.Named(name, err)
		}
		return src, nil
	}
	f.sink.Submit(j)
}

// sniff looks at the start of a regular file without moving its offset. A fault shows when the file is read.
func sniff(file *os.File) (head []byte, archive bool) {
	head = make([]byte, max(unpack.HeadSize, warc.MagicSize))
	n, _ := file.ReadAt(head, 0)
	head = head[:n]
	if !unpack.Compressed(head) {
		return head, warc.IsArchive(head)
	}
	content := unpack.NewFileReader(file)
	defer content.Close()
	return head, warc.IsArchive(content.Peek(warc.MagicSize))
}

// readExactly reads a file of known size with one call.
func readExactly(file *os.File, size, limit int64, pool *buffers) ([]byte, error) {
	if size > limit {
		return nil, unpack.TooLargeError{Limit: limit}
	}
	body := pool.get(int(size))
	n, err := io.ReadFull(file, body)
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		err = nil // The file has shrunk since.
	}
	return body[:n], err
}

// FeedStream feeds what can only be read once, from its start: a page or an archive.
func (f *Reader) FeedStream(name string, r io.Reader) {
	content := unpack.NewReader(r)
	defer content.Close()
	if f.feedIfArchive(name, r, content) {
		return
	}
	body, err := unpack.ReadAll(content, 0, f.options.MaxSize)
	if err != nil {
		f.fail(source.Named(name, err))
		return
	}
	f.sink.Submit(source.Ready(source.Source{Body: body, Origin: page.Origin{Name: name}}))
}
