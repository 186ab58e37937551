package date

import (
	_ "embed"
	"strconv"
	"strings"
	"sync"
)

// These tables hold names from the Unicode CLDR. conformance/intl writes them.
var (
	//go:embed months.tsv
	monthTable string // a language, a month, and its names

	//go:embed weekdays.tsv
	weekdayTable string // a language, and its names of days

	//go:embed periods.tsv
	periodTable string // a language, a period of the day, and its names

	//go:embed zones.tsv
	zoneTable string // an offset, and the names of zones that have it
)

// These hold, in the same forms, what people write and the CLDR lacks or reads otherwise.
var (
	//go:embed other/months.tsv
	otherMonths string

	//go:embed other/links.tsv
	otherLinks string // a kind of link, and its words

	//go:embed other/periods.tsv
	otherPeriods string // with no language, so that they count in any text

	//go:embed other/nouns.tsv
	periodNouns string // periods that are also nouns, and so may belong to the words beside a time

	// This leaves out abbreviations with several common meanings, such as IST and AST. CST is the American one,
	// as in mail and feeds, unless the text is Chinese.
	//go:embed other/zones.tsv
	zoneAbbreviations string
)

// A vocabulary gives the meanings of phrases of one or more words. Its keys are folded words with a space before
// each. Every start of a phrase is a key too, so that a search knows when to stop.
type vocabulary[T any] map[string][]T

func (v vocabulary[T]) add(phrase string, meaning T) {
	key := ""
	for phrase != "" {
		var t token
		t, phrase = cutToken(phrase)
		if t.kind != word {
			continue
		}
		key += " " + t.text
		if _, ok := v[key]; !ok {
			v[key] = nil
		}
	}
	v[key] = append(v[key], meaning)
}

// lookUp returns the meanings of the longest phrase that starts at token i, and the index after it.
// If there is none, it returns nil and i.
func (v vocabulary[T]) lookUp(s *scanner, i int) (meanings []T, end int) {
	end = i
	key := make([]byte, 0, 64)
	for s.at(i).kind == word {
		key = append(append(key, ' '), s.at(i).text...)
		found, ok := v[string(key)]
		if !ok {
			break
		}
		i++
		if found != nil {
			meanings = found
			end = i
		}
		if s.at(i).kind == symbol {
			i++ // as in "p.m" and "terça-feira"
		}
	}
	return meanings, end
}

// has reports whether a phrase starts at token i.
func (v vocabulary[T]) has(s *scanner, i int) bool {
	_, end := v.lookUp(s, i)
	return end > i
}

// rows returns the fields of each line of a table.
func rows(table string) (all [][]string) {
	for line := range strings.Lines(table) {
		all = append(all, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return all
}

// A monthName is what a word means in one language.
type monthName struct {
	language string
	month    int
}

var monthNames = sync.OnceValue(func() vocabulary[monthName] {
	v := vocabulary[monthName]{}
	for _, row := range rows(monthTable + otherMonths) {
		month, _ := strconv.Atoi(row[1])
		for _, name := range row[2:] {
			v.add(name, monthName{row[0], month})
		}
	}
	return v
})

// A link is a kind of word that may stand between a date and its time.
type link uint8

const (
	plainLink link = iota // a weekday, or a word such as "year" or "on"
	timeLink              // a word such as "at", which says that a time follows
)

var links = sync.OnceValue(func() vocabulary[link] {
	v := vocabulary[link]{}
	for _, row := range rows(otherLinks + weekdayTable) {
		kind := plainLink
		if row[0] == "time" {
			kind = timeLink
		}
		for _, name := range row[1:] {
			v.add(name, kind)
		}
	}
	return v
})
