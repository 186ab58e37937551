package decode

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"mime"
	"strings"
	"unicode/utf8"

	"hawk/internal/data/weburl"
	"hawk/internal/text/ascii"
)

// This file reads MHTML (RFC 2557) and mail. It does not use mime/multipart and its kin, which refuse much of what
// mail programs and old browsers wrote: unquoted parameters, stray header lines, a bare "=" in quoted-printable.

// A savedPage is the main page of a file that holds several.
type savedPage struct {
	body                  []byte
	contentType, location string
	cutOff                bool
	isResaved             bool // an editor has written the whole file as Unicode
}

// An entity is a MIME message, or a part of one.
type entity struct {
	header map[string]string // by name in lower case
	body   []byte
	cutOff bool // no boundary ends it
}

// maxNesting bounds the depth of multipart entities, of which mail has three or four levels.
const maxNesting = 10

// readMHTML gives the main page of body, or nil if body is not a MIME message that should hold one.
func readMHTML(body []byte) (*savedPage, error) {
	enc, body := cutBOM(body)
	enc = cmp.Or(enc, unmarkedUTF16(body))
	if enc.isUTF16() && startsWithField(decodeUTF16(sample(body), enc)) {
		body = decodeUTF16(body, enc)
	}
	if !startsWithField(body) {
		return nil, nil
	}
	if bytes.IndexByte(body, '\n') < 0 {
		body = bytes.ReplaceAll(body, []byte("\r"), []byte("\n")) // Old Macs end lines so.
	}
	message := readEntity(bytes.TrimLeft(body, space))
	mediaType := MediaType(message.header["content-type"])
	isMIME := strings.HasPrefix(mediaType, "multipart/") ||
		message.header["mime-version"] != "" || message.header["content-transfer-encoding"] != ""
	if !isMIME || mediaType == "" {
		return nil, nil
	}
	page := message.mainPage(0)
	switch {
	case page != nil:
		page.isResaved = enc != ""
		return page, nil
	case mediaType != "multipart/related":
		return nil, nil
	case message.isCutOff():
		return nil, errors.New("the MHTML archive is cut off or damaged before its page")
	}
	return nil, errors.New("the MHTML archive holds no page")
}

func startsWithField(text []byte) bool {
	text = bytes.TrimLeft(text, space)
	_, _, ok := cutField(sample(text))
	return ok || hasPrefix(text, "From ") // A mailbox starts with such a line.
}

// label gives the encoding to force on the page, given the user's choice for the file. Saving a file as Unicode leaves
// the charset of its page stale, unless a transfer encoding hid the page's bytes from the editor.
func (p *savedPage) label(chosen string) string {
	if enc, _ := resolve(chosen); !p.isResaved || chosen != "" && !enc.isUTF16() {
		return chosen
	}
	declared, _ := resolve(charsetParam(p.contentType))
	isPlain := asciiPrefix(p.body) == len(p.body) && !declared.isUTF16() // Its charset still serves its forms.
	if !isPlain && utf8.Valid(p.body) && bytes.IndexByte(p.body, 0) < 0 {
		return string(UTF8)
	}
	return ""
}

// readEntity parts the header of an entity from its body. It passes over lines that are no field.
func readEntity(text []byte) entity {
	fields := map[string][]byte{}
	var latest string
	for len(text) > 0 {
		line, rest, _ := bytes.Cut(text, []byte("\n"))
		line = bytes.TrimRight(line, "\r")
		if hasPrefix(line, "<") {
			break // The blank line is missing.
		}
		text = rest
		if len(line) == 0 {
			break
		}
		if name, value, ok := cutField(line); ok {
			latest = ascii.Lower(string(name))
			fields[latest] = bytes.Clone(bytes.TrimSpace(value))
		} else if line[0] == ' ' || line[0] == '\t' {
			fields[latest] = append(append(fields[latest], '\n'), bytes.TrimSpace(line)...)
		}
	}
	e := entity{header: map[string]string{}, body: text}
	for name, value := range fields {
		e.header[name] = strings.TrimSpace(string(value))
	}
	return e
}

// cutField splits a line of the form "Name: value".
func cutField(line []byte) (name, value []byte, ok bool) {
	end := 0
	for end < len(line) && (isLetter(line[end]) || end > 0 && strings.IndexByte("0123456789-_.", line[end]) >= 0) {
		end++
	}
	if end == 0 || !hasPrefix(line[end:], ":") {
		return nil, nil, false
	}
	return line[:end], line[end+1:], true
}

// mainPage finds the page in e: the part that its start parameter names, or else the first that is markup.
func (e entity) mainPage(depth int) *savedPage {
	contentType := e.header["content-type"]
	var page *savedPage
	switch mediaType := MediaType(contentType); {
	case depth > maxNesting:
	case strings.HasPrefix(mediaType, "multipart/"):
		page = mainPageAmong(e.parts(), parameter(contentType, "start"), depth+1)
	case mediaType == "message/rfc822":
		page = readEntity(e.content()).mainPage(depth + 1)
	case mediaType == "text/html", mediaType == "application/xhtml+xml", mediaType == "text/xml",
		mediaType == "application/xml":
		page = &savedPage{body: e.content(), contentType: contentType, cutOff: e.cutOff}
	case mediaType == "", mediaType == "application/octet-stream":
		if content := e.content(); startsWithTag(bytes.TrimLeft(content, utf8BOM+space)) {
			page = &savedPage{body: content, contentType: contentType, cutOff: e.cutOff}
		}
	}
	if page != nil {
		page.location = e.locate(page.location)
	}
	return page
}

func mainPageAmong(parts []entity, start string, depth int) *savedPage {
	for i, part := range parts {
		if start != "" && strings.Trim(part.header["content-id"], "<>") == strings.Trim(start, "<>") {
			parts[0], parts[i] = part, parts[0]
			parts[0].header["content-type"] = cmp.Or(part.header["content-type"], "text/html")
			break
		}
	}
	for _, part := range parts {
		if page := part.mainPage(depth); page != nil {
			return page
		}
	}
	return nil
}

// locate completes the address of a page within e, which may be relative or "", from the fields of e.
func (e entity) locate(address string) string {
	for _, field := range []string{"content-location", "content-base", "snapshot-content-location"} {
		// A long address is folded anywhere, and may be written in the encoded words of RFC 2047.
		outer := strings.Trim(strings.ReplaceAll(e.header[field], "\n", ""), `"`)
		if decoded, err := new(mime.WordDecoder).DecodeHeader(outer); err == nil {
			outer = decoded
		}
		if address == "" || strings.HasPrefix(address, "cid:") && outer != "" { // That only names the part.
			address = outer
		} else if whole, err := weburl.Resolve(outer, address); err == nil && outer != "" {
			address = whole
		}
	}
	return address
}

// parts splits a multipart entity at its boundaries.
func (e entity) parts() []entity {
	delimiter := "--" + parameter(e.header["content-type"], "boundary")
	var parts []entity
	// start is where the current part begins. The text before the first part is a preamble.
	start := -1
	end := 0
	for line := range bytes.Lines(e.body) {
		end += len(line)
		if !hasPrefix(line, delimiter) {
			continue
		}
		rest := string(bytes.TrimSpace(line[len(delimiter):]))
		if rest != "" && rest != "--" {
			continue
		}
		if start >= 0 {
			parts = append(parts, readEntity(trimLineEnd(e.body[start:end-len(line)])))
		}
		if rest == "--" {
			return parts
		}
		start = end
	}
	if start >= 0 {
		last := readEntity(e.body[start:])
		last.cutOff = true
		parts = append(parts, last)
	}
	return parts
}

func (e entity) isCutOff() bool {
	parts := e.parts()
	return len(parts) == 0 || parts[len(parts)-1].cutOff
}

func trimLineEnd(text []byte) []byte {
	return bytes.TrimSuffix(bytes.TrimSuffix(text, []byte("\n")), []byte("\r"))
}

// parameter gives a parameter of a Content-Type field, quoted or not, or "".
func parameter(contentType, name string) string {
	for rest := contentType; ; {
		i := strings.IndexAny(rest, ";\n")
		if i < 0 {
			return ""
		}
		rest = strings.TrimLeft(rest[i:], ";"+space)
		if !ascii.HasPrefixFold(rest, name) {
			continue
		}
		value, ok := strings.CutPrefix(strings.TrimLeft(rest[len(name):], space), "=")
		if !ok {
			continue
		}
		value, quoted := strings.CutPrefix(strings.TrimLeft(value, space), `"`)
		if quoted {
			value, _, _ = strings.Cut(value, `"`)
			return strings.ReplaceAll(value, "\n", " ")
		}
		if end := strings.IndexAny(value, ";\n"); end >= 0 {
			value = value[:end]
		}
		return strings.TrimSpace(value)
	}
}

// content gives the body of e without its transfer encoding.
func (e entity) content() []byte {
	switch ascii.Lower(strings.Trim(e.header["content-transfer-encoding"], `";`)) {
	case "quoted-printable":
		return decodeQuotedPrintable(e.body)
	case "base64":
		return decodeBase64(e.body)
	}
	return e.body
}

// decodeQuotedPrintable keeps as written any "=" that starts no escape.
func decodeQuotedPrintable(text []byte) []byte {
	out := make([]byte, 0, len(text))
	for {
		before, after, found := bytes.Cut(text, []byte("="))
		out = append(out, before...)
		if !found {
			return out
		}
		var decoded [1]byte
		if n, _ := hex.Decode(decoded[:], after[:min(2, len(after))]); n == 1 {
			out = append(out, decoded[0])
			text = after[2:]
		} else if rest := bytes.TrimLeft(after, " \t\r"); len(rest) == 0 || rest[0] == '\n' {
			text = bytes.TrimPrefix(rest, []byte("\n")) // The line was broken only for its length.
		} else {
			out = append(out, '=')
			text = after
		}
	}
}

// decodeBase64 passes over bytes outside the alphabet, as RFC 2045 asks, and goes on after padding.
func decodeBase64(text []byte) []byte {
	var out, digits []byte
	for run := range bytes.SplitSeq(text, []byte("=")) {
		digits = digits[:0]
		for _, b := range run {
			if isLetter(b) || within(b, '0', '9') || b == '+' || b == '/' {
				digits = append(digits, b)
			}
		}
		out, _ = base64.RawStdEncoding.AppendDecode(out, digits) // Only a last, lone digit can be lost.
	}
	return out
}
