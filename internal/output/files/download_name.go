package files

import (
	"cmp"
	_ "embed"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"hawk/internal/data/escape"
	"hawk/internal/text/ascii"
)

// DownloadName returns the name that an answer's header, or else its URL, gives a download. It may still be unsafe.
//
// It is the name that Chromium gives, but for the rows of testdata/names.tsv that have a fifth column.
func DownloadName(header http.Header, address string) string {
	name := strings.ReplaceAll(dispositionName(header.Get("Content-Disposition")), `\`, "/")
	if !fs.ValidPath(name) {
		name = path.Base(name)
	}
	name = cmp.Or(strings.Trim(name, "./ "), strings.Trim(urlName(address), "./ "), "download")
	mediaType, _, _ := strings.Cut(ascii.Lower(header.Get("Content-Type")), ";")
	wanted := extensionOf(strings.TrimSpace(mediaType))
	if extension := path.Ext(name); wanted != "" && (extension == "" || isScript(extension)) {
		return strings.TrimSuffix(name, extension) + wanted
	}
	return name
}

// urlName returns the last part of a URL's path, without any parameters.
func urlName(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return ""
	}
	name, _, _ := strings.Cut(path.Base(u.EscapedPath()), ";")
	return unescape(name)
}

// unescape decodes percent escapes, and reads the bytes that are not UTF-8 as Windows-1252.
func unescape(s string) string { return escape.DecodeURL(strings.ReplaceAll(s, "+", "%2B")) }

// dispositionName also reads the names that browsers do and RFC 6266 does not: those with bare blanks, with percent
// escapes, or as encoded words.
func dispositionName(disposition string) string {
	plain := ""
	for rest := disposition; rest != ""; {
		var key, text string
		key, text, rest = cutParameter(rest)
		if key == "filename" {
			plain = cmp.Or(plain, text)
		} else if name := extendedValue(text); key == "filename*" && name != "" {
			return name
		}
	}
	if plain == "" {
		_, parameters, _ := mime.ParseMediaType(disposition) // It joins a name that comes in numbered pieces.
		plain = parameters["filename"]
	}
	words := mime.WordDecoder{CharsetReader: charsetReader}
	if decoded, err := words.DecodeHeader(plain); err == nil {
		plain = decoded
	}
	return unescape(plain)
}

// cutParameter splits off the first parameter of a header. Its key is in lower case, and its text is unquoted.
func cutParameter(header string) (key, text, rest string) {
	var unquoted []byte
	quoted := false
	i := 0
	for ; i < len(header) && (quoted || header[i] != ';'); i++ {
		switch {
		case header[i] == '"':
			quoted = !quoted
			continue
		case header[i] == '\\' && quoted && i+1 < len(header):
			i++
		}
		unquoted = append(unquoted, header[i])
	}
	key, text, _ = strings.Cut(string(unquoted), "=")
	return ascii.Lower(strings.TrimSpace(key)), strings.TrimSpace(text), strings.TrimPrefix(header[i:], ";")
}

// extendedValue decodes RFC 8187's charset'language'text, in any charset. It returns "" for what is not one.
func extendedValue(s string) string {
	parts := strings.Split(s, "'")
	if len(parts) != 3 {
		return ""
	}
	encoding, err := htmlindex.Get(parts[0])
	if err != nil {
		return ""
	}
	raw, err := url.PathUnescape(parts[2])
	if err != nil {
		return unescape(parts[2]) // A percent sign stands for itself.
	}
	text, err := encoding.NewDecoder().String(raw)
	if err != nil || strings.ContainsRune(text, utf8.RuneError) {
		return ""
	}
	return text
}

func charsetReader(charset string, r io.Reader) (io.Reader, error) {
	encoding, err := htmlindex.Get(charset)
	if err != nil {
		return nil, err
	}
	return encoding.NewDecoder().Reader(r), nil
}

// isScript reports whether an extension is that of a program on the server, which says nothing of what it sends.
func isScript(extension string) bool {
	return slices.Contains([]string{
		".php", ".php3", ".php5", ".phtml", ".asp", ".aspx", ".ashx", ".asmx", ".axd", ".jsp", ".jspx", ".jsf", ".do",
		".action", ".cfm", ".cgi", ".fcgi", ".pl",
	}, ascii.Lower(extension))
}

// extensions has a line for each media type. Package mime would answer differently on each machine.
// Plain text is left out, since servers call much by that name.
//
//go:embed extensions.tsv
var extensions string

// extensionOf returns the extension for a media type, or "".
func extensionOf(mediaType string) string {
	for line := range strings.Lines(extensions) {
		if extension, found := strings.CutPrefix(line, mediaType+"\t"); found {
			return strings.TrimSpace(extension)
		}
	}
	return ""
}
