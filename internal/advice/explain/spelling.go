package explain

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/text/spell"
	"hawk/match/css"
)

// A spelling is a simple selector that may have been meant.
type spelling struct{ text, reason string }

// near returns what the page has that is like a tag, class or id.
func (n *inventory) near(sign, name string) []spelling {
	kinds := []struct {
		sign, noun string
		*counter
	}{{".", "a class", &n.classes}, {"#", "an id", &n.ids}, {"", "a tag", &n.tags}}
	var exact, similar, related []spelling
	for _, kind := range kinds {
		if kind.counts[name] > 0 {
			if kind.sign == sign {
				return nil // the name is right
			}
			exact = append(exact, spelling{kind.sign + css.Escape(name), "it is " + kind.noun})
		}
		nearest := nearest(name, kind.order)
		switch {
		case nearest == "":
		case kind.sign != sign:
			related = append(related, spelling{kind.sign + css.Escape(nearest), kind.noun + " with a similar name"})
		case strings.EqualFold(nearest, name):
			exact = append(exact, spelling{sign + css.Escape(nearest), "case matters here"})
		default:
			similar = append(similar, spelling{sign + css.Escape(nearest), "a similar name"})
		}
		if kind.sign == sign {
			similar = append(similar, relatives(sign, name, kind.counter)...)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	if len(similar) > 0 {
		return similar
	}
	return related
}

// counterpart returns the tag that is most often meant by another, or "".
func counterpart(tag string) string {
	for _, pair := range [...][2]string{
		{"td", "th"}, {"ul", "ol"}, {"b", "strong"}, {"i", "em"},
		{"item", "entry"}, {"image", "img"}, {"link", "a"}, {"button", "a"},
	} {
		if i := slices.Index(pair[:], tag); i == 0 || i == 1 && tag != "a" {
			return pair[1-i]
		}
	}
	return ""
}

// nearest is spell.Nearest, which also allows a typo in a name of two letters: a swap, or the wrong heading.
func nearest(name string, candidates []string) string {
	if near := spell.Nearest(name, candidates); near != "" || len(name) != 2 {
		return near
	}
	for _, candidate := range candidates {
		otherLevel := len(candidate) == 2 && candidate[0] == name[0] && '1' <= name[1] && name[1] <= '6'
		if otherLevel || candidate == name[1:]+name[:1] {
			return candidate
		}
	}
	return ""
}

// relatives returns names that hold this one, or that differ from it in a generated ending.
func relatives(sign, name string, all *counter) []spelling {
	var found []spelling
	stem := stemOf(name)
	nearest := nearest(name, all.order)
	holds := func(longer string) bool {
		return len(name) > 2 && strings.Contains(strings.ToLower(longer), strings.ToLower(name))
	}
	for _, other := range all.commonest(maxNames) {
		var sp spelling
		switch otherStem := stemOf(other); {
		case sign == "":
			if strings.HasSuffix(other, ":"+name) {
				sp = spelling{css.Escape(other), "the tag has a prefix"}
			}
		case otherStem != "" && (otherStem == stem || holds(otherStem)):
			sp.text = fmt.Sprintf(`[class*=%q]`, otherStem)
			sp.reason = "the page has " + sign + other + ", whose ending looks generated"
			if sign == "#" {
				sp.text = fmt.Sprintf(`[id^=%q]`, otherStem)
			}
		case other != nearest && holds(other):
			sp = spelling{sign + css.Escape(other), "a longer name"}
		case other != nearest && len(other) > 3 &&
			(strings.HasSuffix(name, "-"+other) || strings.HasPrefix(name, other+"-")):
			sp = spelling{sign + css.Escape(other), "a shorter name"}
		}
		if sp.text != "" && !slices.ContainsFunc(found, func(f spelling) bool { return f.text == sp.text }) {
			found = append(found, sp)
			if len(found) == 4 {
				break
			}
		}
	}
	return found
}

// stemOf returns a name up to its generated ending, as Card_title__ of Card_title__3xK9, or "".
func stemOf(name string) string {
	cut := strings.LastIndexAny(name, "-_") + 1
	ending := name[cut:]
	isHash := len(ending) >= 5 && strings.HasSuffix(name[:cut], "__") && ending != strings.ToLower(ending)
	if cut > 4 && isWord(name) && (isHash || strings.ContainsAny(ending, "0123456789")) {
		return name[:cut]
	}
	return ""
}

// nearAttributes returns attribute selectors like [name op value].
func (s *analysis) nearAttributes(name, op, value string) []spelling {
	write := func(name, op, value, flag string) string {
		if op == "" {
			return "[" + css.Escape(name) + "]"
		}
		return "[" + css.Escape(name) + op + cssString(value) + flag + "]"
	}
	var found []spelling
	attributes := s.inventory().attributes
	if attributes.counts["data-"+name] > 0 {
		found = append(found, spelling{write("data-"+name, op, value, ""), "a similar attribute"})
	} else if near := spell.Nearest(name, attributes.order); near != "" && attributes.counts[name] == 0 {
		found = append(found, spelling{write(near, op, value, ""), "a similar attribute"})
	}
	switch {
	case op == "":
		return found
	case attributes.counts[name] == 0 &&
		slices.Contains([]string{"text", "innertext", "textcontent"}, strings.ToLower(name)):
		return append(found, spelling{":contains(" + cssString(value) + ")", "text is not an attribute"})
	case name == "class" && op == "=" && strings.TrimSpace(value) != "":
		var classes string
		for class := range strings.FieldsSeq(value) {
			classes += "." + css.Escape(class)
		}
		found = append(found, spelling{classes, "= compares the whole list of classes"})
		if s.count(chain{{text: classes}}) > 0 {
			return found
		}
	}
	if near := spell.Nearest(value, s.values(nil, "", name).order); strings.EqualFold(near, value) {
		return append(found, spelling{write(name, op, near, ""), "case matters here"})
	} else if near != "" {
		found = append(found, spelling{write(name, op, near, ""), "a similar value"})
	}
	if op != "*=" && s.count(chain{{text: write(name, "*=", value, "")}}) > 0 {
		return append([]spelling{{write(name, "*=", value, ""), "it is only a part of the value"}}, found...)
	}
	return append(found, spelling{write(name, "*=", value, " i"), "a part of the value, in any case"})
}

func cssString(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\a `).Replace(text) + `"`
}
