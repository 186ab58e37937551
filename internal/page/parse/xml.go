package parse

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/quick"
	"hawk/internal/text/ascii"
)

// XML parses text as leniently as real feeds need. Names are kept as written, prefix and all, and
// CDATA is text. The warnings name the first place where each kind of damage was met.
func XML(text string) (doc *html.Node, warnings []string) {
	doc = &html.Node{Type: html.DocumentNode}
	r := xmlReader{
		text:      text,
		open:      []*html.Node{doc},
		openCount: map[string]int{},
		entities:  newEntities(text),
		warned:    map[string]bool{},

		lastInstructionEnd: strings.LastIndex(text, "?>"),
	}
	if length := noticeLength(text, true); length > 0 {
		r.warn("skipped a message that comes before the XML")
		r.at = length
	}
	for r.at < len(text) {
		r.step()
	}
	r.flushText()
	if len(r.open) > 1 {
		r.warn("the XML is cut off inside <%.40s>; kept what came before", r.top().Data)
	}
	return doc, r.warnings
}

type xmlReader struct {
	text      string
	at        int
	open      []*html.Node   // the document, then the open elements
	openCount map[string]int // by name, so that a stray end tag costs no search
	pending   []byte         // text that has no node yet
	entities  *entities
	warned    map[string]bool // by format
	warnings  []string

	inEntity           bool // text is for now the source of declared entities
	lastInstructionEnd int  // the offset of the last "?>"; beyond it, a ">" must do
}

func (r *xmlReader) top() *html.Node { return r.open[len(r.open)-1] }

func (r *xmlReader) warn(format string, args ...any) {
	if r.warned[format] || r.inEntity {
		return
	}
	r.warned[format] = true
	before := r.text[:r.at]
	line := 1 + strings.Count(before, "\n")
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	r.warnings = append(r.warnings, fmt.Sprintf("line %d, column %d: ", line, column)+fmt.Sprintf(format, args...))
}

// step reads one piece of markup or text.
func (r *xmlReader) step() {
	rest := r.text[r.at:]
	switch {
	case rest[0] != '<':
		chars, _, _ := strings.Cut(rest, "<")
		if len(r.open) > 1 {
			r.characters(chars)
		} else if strings.Trim(chars, space) != "" {
			r.warn("skipped text outside the root element of the XML")
		}
		r.at += len(chars)
	case isStartTag(rest):
		r.startTag(rest)
	case strings.HasPrefix(rest, "</"):
		r.endTag(rest)
	case strings.HasPrefix(rest, "<![CDATA["):
		r.pending = append(r.pending, r.between("<![CDATA[", "]]>")...)
	case strings.HasPrefix(rest, "<!--"):
		r.flushText()
		r.top().AppendChild(&html.Node{Type: html.CommentNode, Data: r.between("<!--", "-->")})
	case ascii.HasPrefixFold(rest, "<!doctype"):
		end := doctypeLength(rest)
		if !r.inEntity {
			r.entities.declare(rest[:end])
		}
		r.at += end
	case strings.HasPrefix(rest, "<?") && r.at < r.lastInstructionEnd && !startsWithName(rest[2:], "xml"):
		r.at += through(rest, "?>")
	case strings.HasPrefix(rest, "<?"), strings.HasPrefix(rest, "<!"):
		r.at += through(rest, ">")
	default:
		r.pending = append(r.pending, '<')
		r.at++
	}
}

// isStartTag tells a tag from a less-than sign that should have been escaped, as in "a<b</title>".
func isStartTag(s string) bool {
	if len(s) < 2 || !startsName(s[1]) {
		return false
	}
	end := 1 + strings.IndexAny(s[1:], "<>=")
	return end == 0 || s[end] != '<'
}

// between steps over a section that starts here, and gives its content.
func (r *xmlReader) between(start, end string) string {
	content, rest, _ := strings.Cut(r.text[r.at+len(start):], end)
	r.at = len(r.text) - len(rest)
	return content
}

// characters reads the text between two pieces of markup. Declared entities may bring more markup into it.
func (r *xmlReader) characters(written string) {
	source := r.inline(written)
	if !strings.Contains(source, "<") {
		r.pending = appendText(r.pending, source)
		return
	}
	inner := *r
	inner.text = source
	inner.at = 0
	inner.inEntity = true
	inner.lastInstructionEnd = strings.LastIndex(source, "?>")
	for inner.at < len(source) {
		inner.step()
	}
	r.open = inner.open
	r.pending = inner.pending
}

// inline puts the source of declared entities in place of the references to them.
func (r *xmlReader) inline(written string) string {
	if r.inEntity {
		return written
	}
	source := r.entities.inline(written, 0)
	if r.entities.refused != "" {
		r.warn("left &%.40s; as written: the entity is external, circular or expands too far", r.entities.refused)
	}
	return source
}

func (r *xmlReader) flushText() {
	if len(r.pending) > 0 && len(r.open) > 1 {
		r.top().AppendChild(&html.Node{Type: html.TextNode, Data: string(r.pending)})
	}
	r.pending = r.pending[:0]
}

func (r *xmlReader) startTag(tag string) {
	r.flushText()
	name := tag[1 : 1+nameLength(tag[1:])]
	n := &html.Node{Type: html.ElementNode, Data: name, DataAtom: atom.Lookup([]byte(name))}
	rest := tag[1+len(name):]
	for {
		rest = strings.TrimLeft(rest, space)
		switch {
		case rest == "":
			r.warn("the XML is cut off inside <%.40s>; kept what came before", name)
			r.at = len(r.text)
			return
		case rest[0] == '>', strings.HasPrefix(rest, "/>"):
			r.open[min(len(r.open)-1, quick.MaxDepth)].AppendChild(n)
			if rest[0] == '>' {
				r.open = append(r.open, n)
				r.openCount[name]++
			}
			r.at = len(r.text) - len(rest) + through(rest, ">")
			return
		case endsName(rest[0]):
			rest = rest[1:]
		default:
			var key, value string
			key, value, rest = cutAttribute(rest)
			n.Attr = append(n.Attr, html.Attribute{Key: key, Val: r.attributeValue(value)})
		}
	}
}

// cutAttribute reads the attribute that starts s. As in HTML, it may lack quotes or a value.
func cutAttribute(s string) (key, value, rest string) {
	end := 1
	for end < len(s) && s[end] != '=' && !endsName(s[end]) {
		end++
	}
	key = s[:end]
	rest, ok := strings.CutPrefix(strings.TrimLeft(s[end:], space), "=")
	rest = strings.TrimLeft(rest, space)
	if !ok || rest == "" {
		return key, "", rest
	}
	if rest[0] == '"' || rest[0] == '\'' {
		value, rest, _ = strings.Cut(rest[1:], rest[:1])
		return key, value, rest
	}
	end = strings.IndexAny(rest, space+">")
	if end < 0 {
		return key, rest, ""
	}
	if end > 0 && strings.HasPrefix(rest[end-1:], "/>") {
		end--
	}
	return key, rest[:end], rest[end:]
}

func (r *xmlReader) attributeValue(written string) string {
	source := strings.ReplaceAll(strings.ReplaceAll(r.inline(written), "\n", " "), "\t", " ")
	r.pending = appendText(r.pending, source)
	value := string(r.pending)
	r.pending = r.pending[:0]
	return value
}

func (r *xmlReader) endTag(tag string) {
	end := strings.IndexByte(tag, '>')
	if end < 0 {
		r.at = len(r.text)
		return
	}
	name := tag[2 : 2+nameLength(tag[2:])]
	if r.openCount[name] == 0 && len(r.open) > 1 && strings.EqualFold(name, r.top().Data) {
		name = r.top().Data
	}
	if r.openCount[name] == 0 {
		r.warn("skipped </%.40s>, which closes nothing in the XML", name)
	} else {
		r.flushText()
		for closed := r.pop(); closed != name; closed = r.pop() {
			r.warn("<%.40s> is still open at </%.40s> in the XML; closed it there", closed, name)
		}
	}
	r.at += end + 1
}

func (r *xmlReader) pop() (name string) {
	name = r.top().Data
	r.open = r.open[:len(r.open)-1]
	r.openCount[name]--
	return name
}
