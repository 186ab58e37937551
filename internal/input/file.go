package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// typicalRatio is how much a compressed page is expected to grow. The meter corrects it.
const typicalRatio = 5

// feedPath feeds a file, folder, pipe or device that the user named.
func (f *feeder) feedPath(path string) {
	file, info, err := openFile(path)
	switch {
	case err != nil:
		f.sink.fail(explainMissing(path, err))
	case info.IsDir():
		file.Close()
		f.feedFolder(path)
	case strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/"):
		f.feedFile(file, info, place{}) // It has no folder of its own.
	default:
		f.feedFile(file, info, place{folder: filepath.Dir(path)})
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
		return named(web.Redact(name), errors.New("only http and https URLs can be fetched"))
	}
	host, _, _ := strings.Cut(name, "/")
	if errors.Is(err, fs.ErrNotExist) && looksLikeHost(host) {
		withoutUser := name[strings.LastIndexByte(host, '@')+1:]
		return fmt.Errorf("%w; for a web page, start with https://", named(withoutUser, err))
	}
	return named(name, err)
}

func looksLikeHost(s string) bool {
	switch filepath.Ext(s) {
	case ".com", ".org", ".net", ".edu", ".gov", ".io":
		return true
	}
	return strings.HasPrefix(s, "www.") || strings.HasPrefix(s, "localhost:") || strings.HasPrefix(s, "127.0.0.1")
}

// feedFile feeds an open file, and sees to it that it is closed.
func (f *feeder) feedFile(file *os.File, info fs.FileInfo, at place) {
	name := file.Name()
	if f.session.recording.claims(info) {
		file.Close()
		f.sink.fail(named(name, errRecordIsInput))
		return
	}
	// The files of /proc claim to be empty.
	if !info.Mode().IsRegular() || info.Size() == 0 {
		defer f.closeWhenStopped(file)()
		f.feedStream(name, file)
		return
	}
	head, archive := sniff(file)
	if archive || mayBeArchive(name, head) {
		defer file.Close()
		f.session.replays.offer(name)
		f.feedStream(name, file)
		return
	}
	f.pages++
	if at.link == "" {
		f.files.addStart(name)
	}
	size := info.Size()
	limit := f.options.MaxSize
	compressed := unpack.Compressed(head)
	j := job{name: name, cost: min(size, limit)}
	if compressed {
		j.cost = min(size*typicalRatio, limit) + unpack.Overhead(head)
	}
	j.read = func(m meter) (source, error) {
		defer file.Close()
		src := source{origin: page.Origin{Name: name}, place: at}
		var err error
		if compressed {
			content := unpack.NewReader(file)
			defer content.Close()
			src.body, err = unpack.ReadAll(m.reader(content), 0, limit)
		} else {
			src.pool = &f.buffers
			src.body, err = readExactly(file, size, limit, src.pool)
		}
		if err != nil {
			return source{}, named(name, err)
		}
		return src, nil
	}
	f.sink.submit(j)
}

// sniff looks at the start of a regular file without moving its offset. A fault shows when the file is read.
func sniff(file *os.File) (head []byte, archive bool) {
	head = make([]byte, max(unpack.HeadSize, warc.MagicSize))
	n, _ := file.ReadAt(head, 0)
	head = head[:n]
	if !unpack.Compressed(head) {
		return head, warc.IsArchive(head)
	}
	content := contentOf(file)
	defer content.Close()
	return head, warc.IsArchive(content.Peek(warc.MagicSize))
}

// contentOf reads a regular file from its start, without moving its offset.
func contentOf(file *os.File) *unpack.Reader {
	return unpack.NewReader(io.NewSectionReader(file, 0, 1<<62))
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

// feedStream feeds what can only be read once, from its start: a page or an archive.
func (f *feeder) feedStream(name string, r io.Reader) {
	content := unpack.NewReader(r)
	defer content.Close()
	if f.feedIfArchive(name, r, content) {
		return
	}
	body, err := unpack.ReadAll(content, 0, f.options.MaxSize)
	if err != nil {
		f.sink.fail(named(name, err))
		return
	}
	f.sink.submit(job{name: name, cost: int64(len(body)), read: func(meter) (source, error) {
		return source{body: body, origin: page.Origin{Name: name}}, nil
	}})
}
