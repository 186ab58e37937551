package explain

import (
	"sort"
	"strconv"
	"strings"

	"hawk/internal/page"
	"hawk/internal/text/spell"
	"hawk/match/xpath"
)

// selectXPath returns the matches of an XPath, or none if it does not compile.
func selectXPath(doc *page.Document, path string) []page.Element {
	compiled, err := xpath.Compile(path)
	if err != nil {
		return nil
	}
	return doc.SelectXPath(compiled)
}

func (s *analysis) countXPath(path string) int { return len(selectXPath(s.doc, path)) }

// A brokenPath is an XPath that is cut around the step or predicate at which its matches ran out.
type brokenPath struct{ before, piece, after string }

// A rewrite is a changed start for a brokenPath, which takes the place of all but its after.
type rewrite struct{ start, reason string }

// explainXPath explains one path, given as the prefixes that lead up to it.
func (s *analysis) explainXPath(prefixes []string, f *finding) {
	at := sort.Search(len(prefixes), func(i int) bool { return s.countXPath(prefixes[i]) == 0 })
	if at == len(prefixes) || at == 0 && strings.HasPrefix(prefixes[0], "(") {
		return // The path does not break here. Another list of prefixes shows where it does.
	}
	var p brokenPath
	if at > 0 {
		p.before = prefixes[at-1]
	}
	p.piece = strings.TrimSpace(prefixes[at][len(p.before):])
	p.after = prefixes[len(prefixes)-1][len(prefixes[at]):]
	f.closeness += at
	if at > 0 {
		f.addf("the matches run out at %s: %s has %s, but %s has none",
			p.piece, p.before, matches(s.countXPath(p.before)), prefixes[at])
	} else {
		f.addf("the matches run out at the first step: the page has no %s", p.piece)
	}

	rewrites, describe := s.stepRewrites, s.describeStep
	if strings.HasPrefix(p.piece, "[") {
		rewrites, describe = s.predicateRewrites, s.describePredicate
	}
	// A rewrite that only gets past this piece is still worth showing, if none makes the whole path match.
	candidates := rewrites(p)
	for _, after := range []string{p.after, ""} {
		for _, r := range candidates {
			if n := s.countXPath(r.start + after); n > 0 {
				f.addf("did you mean %s? It has %s (%s)", r.start+after, matches(n), r.reason)
				f.closeness += len(prefixes)
				return
			}
		}
	}
	describe(p, f)
}

// step takes a piece such as /following::a or //@href apart. lead is all that comes before the name.
func (p brokenPath) step() (lead, name string) {
	start := strings.LastIndexAny(p.piece, "/@") + 1
	if colons := strings.Index(p.piece, "::"); colons >= 0 {
		start = colons + len("::")
	}
	return p.piece[:start], p.piece[start:]
}

func isAttributeStep(lead string) bool {
	return strings.HasSuffix(lead, "@") || strings.HasSuffix(lead, "attribute::")
}

// stepRewrites returns p with each likely mistake in its step corrected, the likeliest first.
func (s *analysis) stepRewrites(p brokenPath) []rewrite {
	var found []rewrite
	add := func(piece, reason string) { found = append(found, rewrite{p.before + piece, reason}) }
	lead, name := p.step()
	if lead == "/" || lead == "/@" {
		add("/"+p.piece, "it is further down than a child")
	}
	if isAttributeStep(lead) {
		add(lead+"data-"+name, "a similar attribute")
		if near := spell.Nearest(name, s.inventory().attributes.order); near != "" {
			add(lead+near, "a similar attribute")
		}
		return found
	}
	if name == "text" {
		add(lead+"text()", "without its parentheses it is a tag")
	}
	if tag, class, ok := strings.Cut(name, "."); ok {
		add(lead+tag+"[has-class("+xpathString(class)+")]", "in XPath a dot is a part of the name")
	}
	add(lead+"*:"+name, "the tag has a prefix")
	if near := nearest(name, s.inventory().tags.order); near != "" {
		add(lead+near, "a similar name")
	}
	if other := counterpart(name); other != "" {
		add(lead+other, "a tag for much the same thing")
	}
	if lead == "/" {
		add("/@"+name, "it is an attribute")
	}
	return found
}

// describeStep says what the page has where the step looked.
func (s *analysis) describeStep(p brokenPath, f *finding) {
	lead, name := p.step()
	if isAttributeStep(lead) {
		var names counter
		for _, attribute := range selectXPath(s.doc, p.before+lead+"*") {
			names.add(attribute.Tag())
		}
		if len(names.order) > 0 {
			f.addf("attributes there: %s", strings.Join(names.commonest(8), ", "))
		}
		return
	}
	if isWord(name) && s.findUnselectable(chain{{text: name}}, 0, f) {
		return
	}
	listKinds(f, "what is there", selectXPath(s.doc, p.before+lead+"*"), false)
}

// comparison takes a predicate such as [@class="x"] or [contains(text(), 'x')] apart.
func (p brokenPath) comparison() (subject, value string, ok bool) {
	inside := p.condition()
	subject, literal, ok := strings.Cut(inside, "=")
	for _, function := range []string{"contains(", "starts-with(", "ends-with(", "has-class("} {
		if args, isCall := strings.CutPrefix(inside, function); isCall {
			args = strings.TrimSuffix(args, ")")
			subject, literal, ok = strings.Cut(args, ",")
			if function == "has-class(" {
				subject = "@class"
				literal = args
				ok = true
			}
		}
	}
	literal = strings.TrimSpace(literal)
	if !ok || len(literal) < 2 || literal[0] != '"' && literal[0] != '\'' {
		return "", "", false
	}
	value, rest, _ := strings.Cut(literal[1:], literal[:1])
	return strings.TrimSpace(subject), value, rest == ""
}

// condition returns what is between the brackets of a predicate.
func (p brokenPath) condition() string { return strings.TrimSpace(p.piece[1 : len(p.piece)-1]) }

// predicateRewrites returns p with each likely mistake in its predicate corrected, the likeliest first.
func (s *analysis) predicateRewrites(p brokenPath) []rewrite {
	if position, err := strconv.Atoi(p.condition()); err == nil {
		if position == 0 {
			return []rewrite{{p.before + "[1]", "positions count from 1"}}
		}
		const reason = "without parentheses, each parent's children are counted apart"
		return []rewrite{{"(" + p.before + ")" + p.piece, reason}}
	}
	var found []rewrite
	add := func(condition, reason string) {
		found = append(found, rewrite{p.before + "[" + condition + "]", reason})
	}
	if isWord(strings.SplitN(p.condition(), "=", 2)[0]) {
		add("@"+p.condition(), "it is an attribute")
	}
	subject, value, ok := p.comparison()
	if !ok {
		return found
	}
	if subject == "@class" {
		var classes []string
		for class := range strings.FieldsSeq(value) {
			classes = append(classes, xpathString(class))
		}
		add("has-class("+strings.Join(classes, ", ")+")", "= compares the whole list of classes")
		if near := nearest(value, s.inventory().classes.order); near != "" {
			add("has-class("+xpathString(near)+")", "a similar name")
		}
	}
	if subject == "text()" || subject == "." {
		add("normalize-space()="+xpathString(value), "the text has white space or tags in it")
		add("contains(normalize-space(), "+xpathString(value)+")", "it is only a part of the element's text")
	}
	if near := spell.Nearest(value, s.valuesOf(p.before, subject).order); near != "" {
		add(subject+"="+xpathString(near), "a similar value")
	}
	add("contains("+subject+", "+xpathString(value)+")", "it is only a part of the value")
	add("contains(lower-case("+subject+"), "+xpathString(strings.ToLower(value))+")", "case matters here")
	return found
}

// describePredicate says what the nodes before a predicate have in place of what it asks for.
func (s *analysis) describePredicate(p brokenPath, f *finding) {
	if subject, _, ok := p.comparison(); ok {
		if values := s.valuesOf(p.before, subject).commonest(5); len(values) > 0 {
			f.addf("values of %s there: %s", subject, quoteAll(values))
			return
		}
	}
	listKinds(f, "they are", selectXPath(s.doc, p.before), false)
}

// valuesOf counts the values that an expression has at the matches of a path.
func (s *analysis) valuesOf(path, expression string) counter {
	var values counter
	compiled, err := xpath.Compile(expression)
	if err != nil {
		return values
	}
	for _, e := range selectXPath(s.doc, path) {
		values.add(e.Evaluate(compiled))
		if len(values.order) == maxTexts {
			break
		}
	}
	return values
}

// xpathString quotes text. XPath has no escapes, so text with both kinds of quote gives something that cannot compile.
func xpathString(text string) string {
	if strings.Contains(text, "'") {
		return `"` + text + `"`
	}
	return "'" + text + "'"
}
