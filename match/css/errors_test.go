package css

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestErrors(t *testing.T) {
	// In src, » marks where the error points.
	for _, c := range []struct{ src, msg, inHint string }{
		{"»", "the selector is empty", "*"},
		{"a, »", `a selector must follow ","`, "*"},
		{"a > »> b", `a selector must follow ">"`, "*"},
		{":not(»)", `a selector must follow "("`, "*"},
		{"», a", `unexpected "," in the selector`, ""},
		{"»> p", `a selector cannot start with ">" here`, "select()"},
		{":is(»+ p)", `a selector cannot start with "+" here`, ":has()"},
		{"a»)", `unexpected ")" in the selector`, "nothing is open"},
		{"»<a>", `unexpected "<" in the selector`, "angle brackets"},
		{"a »{", `unexpected "{" in the selector`, "ends before"},
		{`»"a"`, `unexpected "\"" in the selector`, "no quotes"},
		{"»“a”", `unexpected "“" in the selector`, "no quotes"},
		{"a class»=x", `unexpected "=" in the selector`, "in brackets"},
		{"a »&& b", `unexpected "&" in the selector`, "comma"},
		{"a »| b", `unexpected "|" in the selector`, "comma"},
		{"li »2", `unexpected "2" in the selector`, ":nth-child(2)"},
		{"[href]»a", `unexpected "a" in the selector`, "comes first"},
		{"a »/* b", "this comment is never closed", "*/"},
		{`a»\`, "this backslash escapes nothing", `\\`},
		{"a».", `a name must follow "."`, ""},
		{"a»:", `a name must follow ":"`, ""},
		{"*|»", "a tag name or * must follow |", ""},

		{"a»::text", "::text is not an element, so it cannot be selected", "text()"},
		{"a»::attr(href)", "::attr is not an element, so it cannot be selected", `this["href"]`},
		{"a»:attr('src')", "::attr is not an element, so it cannot be selected", `this["src"]`},
		{"a»::before", "::before is not an element, so it cannot be selected", "select the element itself"},
		{"a»:after", "::after is not an element, so it cannot be selected", "select the element itself"},
		{"a»::first-child", "::first-child is not an element, so it cannot be selected", "one colon"},

		{"li»:first", "unknown pseudo-class :first", ":first-child"},
		{"li»:last", "unknown pseudo-class :last", ":last-child"},
		{"li»:eq(2)", "unknown pseudo-class :eq", "count from 1"},
		{"li»:gt(2)", "unknown pseudo-class :gt", "n+3"},
		{"li»:odd", "unknown pseudo-class :odd", ":nth-child(odd)"},
		{"a»:text", "unknown pseudo-class :text", "text()"},
		{"»:radio", "unknown pseudo-class :radio", `[type="radio"]`},
		{"»:input", "unknown pseudo-class :input", ":is(input"},
		{"»:header", "unknown pseudo-class :header", "h6"},
		{"»:selected", "unknown pseudo-class :selected", ":checked"},
		{"»:parent", "unknown pseudo-class :parent", "parent()"},
		{"»:visible", "unknown pseudo-class :visible", "no styles"},
		{"»:has-text('x')", "unknown pseudo-class :has-text", ":contains"},
		{"»:haschild(a)", "unknown pseudo-class :haschild", ":has(>"},
		{"»:required", "unknown pseudo-class :required", "[required]"},
		{"»:invalid", "unknown pseudo-class :invalid", "browsers have it"},
		{"li»:frist-child", "unknown pseudo-class :frist-child", "did you mean :first-child?"},
		{".x»:contain(a)", "unknown pseudo-class :contain", "did you mean :contains?"},
		{":is(a, »:zzz(1))", "unknown pseudo-class :zzz", ""},
		{":root»()", ":root takes no argument", ""},
		{":not»", ":not needs an argument", ":not(...)"},

		{"»//div[@id='x']", "this looks like XPath, not a CSS selector", "the whole selector"},
		{"»count(//a)", "this looks like XPath, not a CSS selector", `xpath("count(//a)")`},
		{"»following::a", "this looks like XPath, not a CSS selector", "write ./following::a"},
		{"»text()", "this looks like XPath, not a CSS selector", "write ./text()"},
		{"»id('x')/a", "this looks like XPath, not a CSS selector", "write (id('x')/a)"},
		{"a»/@href", "this looks like XPath, not a CSS selector", "write //a/@href"},
		{"»@href", "this looks like XPath, not a CSS selector", "./@href"},
		{"a[»@href]", "@ before an attribute name is XPath", "[href]"},
		{"li[»2]", "a number in brackets is XPath", ":nth-of-type(2)"},

		{"item > dc»:creator", "unknown pseudo-class :creator", `write dc\:creator`},
		{"atom»:link", "atom:link reads as the tag atom with the pseudo-class :link", `write atom\:link`},
		{"image»:image > a", "unknown pseudo-class :image", `write image\:image`},
		{"»dc|creator", "the namespace prefix dc| is not declared", `dc\:creator`},
		{"»svg|*", "the namespace prefix svg| is not declared", "* for any"},
		{"[»xlink|href]", "the namespace prefix xlink| is not declared", "*|href"},
		{"[xlink»:href=a]", "the : in an attribute name needs a backslash", `xlink\:href`},
		{"»#123", `a name after "#" cannot start with a digit`, `[id="123"] or #\31 23`},
		{"p».2xl", `a name after "." cannot start with a digit`, `[class~="2xl"]`},
		{".md»:flex a", "unknown pseudo-class :flex", `write .md\:flex`},
		{"a.lg»:hidden.x", "unknown pseudo-class :hidden", `write .lg\:hidden`},
		{"#form»:name", "unknown pseudo-class :name", `write #form\:name`},
		{".w-1»/2", `unexpected "/" in the selector`, `write .w-1\/2`},
		{".p-1».5", `a name after "." cannot start with a digit`, `write .p-1\.5`},
		{".w-[»100px]", "expected an attribute name", `write .w-\[100px\]`},

		{"a»[href", "this [ is never closed", "add ]"},
		{"a»[href=x", "this [ is never closed", "add ]"},
		{"a»[href='x'", "this [ is never closed", "add ]"},
		{"[a=»'x]", "this string is never closed", "same quote"},
		{"[»'a']", "an attribute name takes no quotes", "[name]"},
		{"[a»==b]", "== is not an attribute operator", "single ="},
		{"[a»!=b]", "!= is not an attribute operator", `:not([a="value"])`},
		{"[a »b]", "expected ] or an operator after the attribute name", "^="},
		{"[a=»]", "a value must follow the operator", `""`},
		{"[a='x' »b='y']", "expected ] after the attribute value", "two conditions"},
		{"[a=»x and b=y]", "this attribute value needs quotes around it", "two conditions"},
		{`[a=»x"]`, "this attribute value needs quotes around it", "two conditions"},

		{":not»(a", "this ( is never closed", "add )"},
		{":matches»(a", "this ( is never closed", "add )"},
		{":nth-child(»)", ":nth-child needs a position", "2n+1"},
		{":nth-child(»2n+)", ":nth-child needs a position", "2n+1"},
		{":nth-child(»i)", ":nth-child needs a position", "2n+1"},
		{":nth-child(»1.5)", ":nth-child needs a position", "2n+1"},
		{":nth-of-type(1 »of a)", "expected ) to end :nth-of-type(", ""},
		{":lang(»)", ":lang needs a language code", ":lang(en)"},
		{":contains(»)", ":contains needs some text", "Price"},
		{":matches(»)", ":matches needs a regex", `\d`},
		{`:matches(»"a+")`, "the regex of :matches takes no quotes", ":matches(a+)"},
		{`:matches(a»**)`, "bad regex in :matches: invalid nested repetition operator", "RE2"},
		{strings.Repeat(":not(", 1000) + "»:not(a", "this selector is nested more than 1,000 deep", ""},
		{strings.Repeat("* ", 100_000) + "»*", "this selector has more than 100,000 parts", ""},
	} {
		src := strings.Replace(c.src, "»", "", 1)
		_, err := Compile(src)
		got, ok := errors.AsType[*SyntaxError](err)
		if !ok {
			t.Errorf("%.40s: got %v, want a SyntaxError", src, err)
			continue
		}
		want := &SyntaxError{Offset: strings.Index(c.src, "»"), Msg: c.msg, Hint: c.inHint}
		if c.inHint != "" && strings.Contains(got.Hint, c.inHint) {
			want.Hint = got.Hint
		}
		if diff := cmp.Diff(*want, *got); diff != "" {
			t.Errorf("%.40s (-want +got):\n%s", src, diff)
		}
	}
}

func TestErrorTextHasTheHint(t *testing.T) {
	_, err := Compile("[a==b]")
	if diff := cmp.Diff("== is not an attribute operator (write a single =)", err.Error()); diff != "" {
		t.Error(diff)
	}
}

func TestDeepestNesting(t *testing.T) {
	src := strings.Repeat(":not(", 1000) + "p" + strings.Repeat(")", 1000)
	expect(t, parseHTML(t, "<p>"), Standard, map[string]string{src: "p"})
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{
		"a.b#c[d='e' i] > f + g ~ h, *|*", `:not(:is(a, b) :has(> c, ~ d)):nth-last-child(-2n + 1 of .x)`,
		`#\31 /**/ . x`, "+ li :scope", "[a^=http://x]", ":contains(“x”):matches([)]|\\()",
		":lang(en):disabled:checked", ".w-[1/2]::attr(x)",
	} {
		f.Add(seed)
	}
	root := parseHTML(f, `<ul lang=en><li class=x>a<li id=c><a href=x>b</a></ul><table><tr><td><select><option>`)
	f.Fuzz(func(t *testing.T, src string) {
		if _, err := Compile("#" + Escape("x"+src)); err != nil {
			t.Fatalf("Escape(%q) does not compile: %v", "x"+src, err)
		}
		s, err := CompileRelative(src)
		if err != nil {
			bad, ok := errors.AsType[*SyntaxError](err)
			if !ok || bad.Offset < 0 || bad.Offset > len(src) || bad.Msg == "" {
				t.Fatalf("malformed error %#v", err)
			}
			return
		}
		tree := NewTree(root, Quirks)
		if diff := cmp.Diff(labels(tree.Select(root, s)...), labels(tree.SelectSet(NewSet(s))[0]...)); diff != "" {
			t.Fatalf("-Select +SelectSet:\n%s", diff)
		}
	})
}
