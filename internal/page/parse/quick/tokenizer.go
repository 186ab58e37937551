package quick

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
	"hawk/internal/text/ascii"
)

type tokenKind uint8

const (
	characters tokenKind = iota
	startTag
	endTag
	comment
	doctype
	endOfFile
)

// A token is the tokenizer's latest output. The fields that its kind has no use for are left over from earlier ones.
type token struct {
	kind tokenKind
	data string // of characters or a comment; for a doctype, its markup

	tagName
	attributes  []html.Attribute
	selfClosing bool
}

// A tagName is a name in lower case, and what follows from it.
type tagName struct {
	name string
	tag  atom.Atom // 0 if the name is not a known one
	is   category.Set
}

func nameOf(tag atom.Atom) tagName {
	is := anyHTML | category.Of(tag)
	switch tag {
	case atom.Address, atom.Div, atom.P:
		return tagName{tag.String(), tag, is}
	case atom.Search:
		is &^= category.Special // x/net/html departs from the standard.
	case atom.Body, atom.Caption, atom.Colgroup, atom.Head, atom.Html, atom.Table, atom.Tbody, atom.Td, atom.Template,
		atom.Tfoot, atom.Th, atom.Thead, atom.Tr:
		is |= setsMode
	}
	if is.Has(category.Special) {
		is |= boundsItem
	}
	return tagName{tag.String(), tag, is}
}

// A tokenizer cuts a page into tokens. It has none of the standard's states, since it reads a whole token at a time.
type tokenizer struct {
	token
	text      string
	at        int // where the next token starts
	ampersand int // where the last search for "&" ended
	arena     *Arena
	hasNUL    bool

	// These are caches, each indexed by a hash of what is written.
	startTags [256]struct {
		written string
		token
	}
	names [128]struct {
		written string
		tagName
	}
}

const replacement = "\ufffd"

// replaceNULs puts with, which is [replacement] or nothing, in the place of each NUL in s.
func (z *tokenizer) replaceNULs(s, with string) string {
	if !z.hasNUL {
		return s
	}
	return strings.ReplaceAll(s, "\x00", with)
}

const whitespace = " \t\n\f\r"

// These are the classes of bytes that matter in a tag.
const (
	space = 1 << iota
	slash
	greaterThan
	equals
	capital
)

var classOf = [256]uint8{
	' ': space, '\t': space, '\n': space, '\f': space, '/': slash, '>': greaterThan, '=': equals,
	'A': capital, 'B': capital, 'C': capital, 'D': capital, 'E': capital, 'F': capital, 'G': capital, 'H': capital,
	'I': capital, 'J': capital, 'K': capital, 'L': capital, 'M': capital, 'N': capital, 'O': capital, 'P': capital,
	'Q': capital, 'R': capital, 'S': capital, 'T': capital, 'U': capital, 'V': capital, 'W': capital, 'X': capital,
	'Y': capital, 'Z': capital,
}

// skip gives the index of the first byte, from i on, that is in none of the classes.
func skip(text string, i int, classes uint8) int {
	for i < len(text) && classOf[text[i]]&classes != 0 {
		i++
	}
	return i
}

// skipTo gives the index of the first byte, from i on, that is in one of the classes, or else the length of text.
func skipTo(text string, i int, classes uint8) int {
	for i < len(text) && classOf[text[i]]&classes == 0 {
		i++
	}
	return i
}

// find gives the index of the first c from i on, or else the length of text.
func find(text string, i int, c byte) int {
	if n := strings.IndexByte(text[i:], c); n >= 0 {
		return i + n
	}
	return len(text)
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// nextToken reads a token, and reports whether there was one. CDATA sections exist only in foreign content.
func (z *tokenizer) nextToken(inForeignContent bool) bool {
	rest := z.text[z.at:]
	switch {
	case rest == "":
		z.kind = endOfFile
	case !startsMarkup(rest), rest == "</":
		z.readCharacters()
	case isLetter(rest[1]):
		z.readTag(startTag, z.at+len("<"))
	case rest[1] == '/' && isLetter(rest[2]):
		z.readTag(endTag, z.at+len("</"))
	case strings.HasPrefix(rest, "<!--"):
		z.readComment()
	case ascii.HasPrefixFold(rest, "<!doctype"):
		start := z.at
		z.readUpTo(">", doctype, start)
		z.data = z.text[start:z.at]
	case inForeignContent && strings.HasPrefix(rest, "<![CDATA["):
		z.readUpTo("]]>", characters, z.at+len("<![CDATA["))
	case rest[1] == '?':
		z.readUpTo(">", comment, z.at+len("<"))
	default:
		z.readUpTo(">", comment, z.at+len("<!"))
	}
	return z.kind != endOfFile
}

func startsMarkup(s string) bool {
	return len(s) > 1 && s[0] == '<' && (isLetter(s[1]) || s[1] == '/' || s[1] == '!' || s[1] == '?')
}

func (z *tokenizer) readCharacters() {
	end := find(z.text, z.at+1, '<')
	for end < len(z.text) && !startsMarkup(z.text[end:]) {
		end = find(z.text, end+1, '<')
	}
	z.kind = characters
	z.data = z.decode(z.at, end, inText)
	z.at = end
}

// readUpTo reads a token whose data lies between start and a closing delimiter. Unlike the standard, x/net/html
// replaces character references in comments and CDATA sections.
func (z *tokenizer) readUpTo(closing string, kind tokenKind, start int) {
	data, rest, _ := strings.Cut(z.text[start:], closing)
	z.setData(kind, start, data)
	z.at = len(z.text) - len(rest)
}

// setData makes a token of data, which lies at start in the text.
func (z *tokenizer) setData(kind tokenKind, start int, data string) {
	z.kind = kind
	z.data = z.replaceNULs(z.decode(start, start+len(data), inText), replacement)
}

func (z *tokenizer) readComment() {
	start := z.at + len("<!--")
	for end := find(z.text, start, '>'); end < len(z.text); end = find(z.text, end+1, '>') {
		data := z.text[start:end]
		switch {
		case data == "" || data == "-":
			data = ""
		case strings.HasSuffix(data, "--"):
			data = strings.TrimSuffix(data, "--")
		case strings.HasSuffix(data, "--!"):
			data = strings.TrimSuffix(data, "--!")
		default:
			continue
		}
		z.setData(comment, start, data)
		z.at = end + 1
		return
	}
	data, isCut := strings.CutSuffix(z.text[start:], "--!")
	if !isCut {
		data = strings.TrimSuffix(strings.TrimSuffix(data, "-"), "-")
	}
	z.setData(comment, start, data)
	z.at = len(z.text)
}

// readStartTag is readTag with a cache, since pages repeat most of their tags. Their elements then share attributes.
func (z *tokenizer) readStartTag() {
	start := z.at
	end := min(find(z.text, start, '>')+1, len(z.text))
	written := z.text[start:end]
	n := uint(len(written))
	hash := 31*n + 131*uint(written[1]) + 17*uint(written[n-3]) + 7*uint(written[n*3/4])
	cached := &z.startTags[hash%uint(len(z.startTags))]
	if cached.written == written {
		z.token = cached.token
		z.at = end
		return
	}
	z.readTag(startTag, start+len("<"))
	if z.at == end { // Otherwise that ">" was in a value.
		cached.written = written
		cached.token = z.token
	}
}

// readTag reads the tag whose name begins at start. A tag that the page ends in is dropped.
func (z *tokenizer) readTag(kind tokenKind, start int) {
	text := z.text
	end := skipTo(text, start+1, space|slash|greaterThan)
	z.kind = kind
	z.setName(text[start:end])
	z.attributes = nil
	z.selfClosing = false
	if end < len(text) && text[end] != '>' {
		end = z.readAttributes(end)
		if z.hasNUL || len(z.attributes) > manyAttributes {
			z.mendAttributes()
		}
	}
	if end == len(text) {
		z.kind = endOfFile
		z.at = end
		return
	}
	z.at = end + 1
}

func (z *tokenizer) setName(written string) {
	hash := 29*uint(written[0]) + 5*uint(written[len(written)-1]) + 11*uint(len(written))
	cached := &z.names[hash%uint(len(z.names))]
	if cached.written != written {
		cached.written = written
		cached.tagName = tagName{name: z.replaceNULs(ascii.Lower(written), replacement), is: anyHTML}
		if tag := atom.Lookup([]byte(cached.name)); tag != 0 {
			cached.tagName = nameOf(tag)
		}
	}
	z.tagName = cached.tagName
}

// readAttributes reads from i on, and gives the index of the tag's ">", or else the length of the text.
func (z *tokenizer) readAttributes(i int) int {
	text := z.text
	valueEnd := 0 // This is where the value of the last kept attribute ends.
	for {
		i = skip(text, i, space|slash)
		if i == len(text) {
			return i
		}
		if text[i] == '>' {
			z.selfClosing = text[i-1] == '/' && i != valueEnd
			return i
		}

		const endsName = space | slash | greaterThan | equals
		start := i
		i = skipTo(text, i+1, endsName|capital)
		name := text[start:i]
		if classOf[text[start]] == capital || i < len(text) && classOf[text[i]] == capital {
			i = skipTo(text, i, endsName)
			name = ascii.Lower(text[start:i])
		}

		value := ""
		if next := skip(text, i, space); next < len(text) && text[next] == '=' {
			start = skip(text, next+1, space)
			if start < len(text) && (text[start] == '"' || text[start] == '\'') {
				end := find(text, start+1, text[start])
				value = z.decode(start+1, end, inAttribute)
				i = min(end+1, len(text))
			} else {
				i = skipTo(text, start, space|greaterThan)
				value = z.decode(start, i, inAttribute)
			}
		}

		switch {
		case len(z.attributes) >= manyAttributes:
			z.attributes = append(z.attributes, html.Attribute{})
		case hasAttribute(z.attributes, name):
			continue
		default:
			z.attributes = z.arena.attributes.extend(z.attributes)
		}
		added := &z.attributes[len(z.attributes)-1]
		added.Key = name
		added.Val = value
		valueEnd = i
	}
}

// manyAttributes is the most that fit in the arena, and are each compared with all before.
const manyAttributes = 256

// mendAttributes does for a rare tag what readAttributes leaves undone.
func (z *tokenizer) mendAttributes() {
	for i := range z.attributes {
		a := &z.attributes[i]
		a.Key = z.replaceNULs(a.Key, replacement)
		a.Val = z.replaceNULs(a.Val, replacement)
	}
	z.attributes = withoutDuplicates(z.attributes)
}

// withoutDuplicates keeps the first attribute of each name.
func withoutDuplicates(attributes []html.Attribute) []html.Attribute {
	seen := map[string]bool{}
	return slices.DeleteFunc(attributes, func(a html.Attribute) bool {
		isDuplicate := seen[a.Key]
		seen[a.Key] = true
		return isDuplicate
	})
}

func hasAttribute(attributes []html.Attribute, name string) bool {
	for i := range attributes {
		if attributes[i].Key == name {
			return true
		}
	}
	return false
}
