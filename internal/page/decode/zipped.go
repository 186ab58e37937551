package decode

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
)

// maxUnzipped bounds a file that is taken out of a zip archive, which can be a thousand times the archive's size.
const maxUnzipped = 64 << 20

// readZipped gives the page in a self-extracting file, as the SingleFile add-on saves it: a zip archive inside an HTML
// page whose script unpacks it. It gives nil for any other body.
func readZipped(body []byte) (*savedPage, error) {
	const edge = 512
	isMarked := bytes.Contains(body[:min(len(body), edge)], []byte(" data-sfz"))
	endsAsZip := bytes.Contains(body[max(0, len(body)-edge):], []byte("PK\x05\x06"))
	if !isMarked && !endsAsZip || bySignature(body) != "" || !bytes.Contains(body, []byte("PK\x03\x04")) {
		return nil, nil
	}
	page, err := unzipPage(body)
	switch {
	case err == nil:
		return page, nil
	case isMarked:
		return nil, fmt.Errorf("is a page saved as a zip archive inside HTML, which cannot be unpacked: %w", err)
	}
	return nil, nil
}

func unzipPage(body []byte) (*savedPage, error) {
	// The zip reader looks for the archive's end only in the last 64 KiB, and more HTML than that may follow it.
	if end := bytes.LastIndex(body, []byte("PK\x05\x06")); end >= 0 {
		body = body[:min(len(body), end+1<<16)]
	}
	archive, err := zip.NewReader(bytes.NewReader(body), int64(len(body)))
	if err != nil {
		return nil, err
	}
	var index *zip.File // Frames have an index.html too, in folders further down.
	for _, file := range archive.File {
		if path.Base(file.Name) == "index.html" && (index == nil || len(file.Name) < len(index.Name)) {
			index = file
		}
	}
	if index == nil {
		return nil, errors.New("it holds no index.html")
	}
	content, err := unzip(index)
	if err != nil {
		return nil, err
	}
	return &savedPage{body: content, contentType: "text/html", location: originalURL(archive, index)}, nil
}

// originalURL gives the address that the manifest beside index records, or "".
func originalURL(archive *zip.Reader, index *zip.File) string {
	name := path.Join(path.Dir(index.Name), "manifest.json")
	for _, file := range archive.File {
		if file.Name != name {
			continue
		}
		var manifest struct{ OriginalURL string }
		if content, err := unzip(file); err != nil || json.Unmarshal(content, &manifest) != nil {
			return ""
		}
		return manifest.OriginalURL
	}
	return ""
}

func unzip(file *zip.File) ([]byte, error) {
	const encrypted = 1 // This bit of a member's flags marks it as encrypted.
	switch {
	case file.Flags&encrypted != 0:
		return nil, errors.New("it needs a password")
	case file.UncompressedSize64 > maxUnzipped: // The reader holds the file to this size.
		return nil, fmt.Errorf("its page is over the limit of %d MiB", maxUnzipped>>20)
	}
	r, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}
