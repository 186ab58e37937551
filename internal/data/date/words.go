package date

import (
	_ "embed"
	"iter"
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

// otherMonths holds, in the form of monthTable, names that people write and the CLDR lacks.
const otherMonths = "de\t2\tfeber\nde\t3\tmrz\tmaerz\nes\t9\tsetiembre\nfr\t2\tfév\nfr\t7\tjuil\nfr\t8\taoû\n" +
	"id\t8\tagt\tags\tagust\nid\t11\tnopember\nit\t9\tsett\nru\t2\tфев\nru\t9\tсен\nru\t11\tноя\n" +
	"hi\t2\tफरवरी\nhi\t9\tसितम्बर\nhi\t10\tअक्तूबर\nhi\t11\tनवम्बर\nhi\t12\tदिसम्बर\n" +
	"vi\t1\ttháng một\ttháng giêng\nvi\t2\ttháng hai\nvi\t3\ttháng ba\nvi\t4\ttháng tư\nvi\t5\ttháng năm\n" +
	"vi\t6\ttháng sáu\nvi\t7\ttháng bảy\nvi\t8\ttháng tám\nvi\t9\ttháng chín\nvi\t10\ttháng mười\n" +
	"vi\t11\ttháng mười một\nvi\t12\ttháng mười hai\n" +
	"zh\t1\t一月\nzh\t2\t二月\nzh\t3\t三月\nzh\t4\t四月\nzh\t5\t五月\nzh\t6\t六月\nzh\t7\t七月\nzh\t8\t八月\n" +
	"zh\t9\t九月\nzh\t10\t十月\nzh\t11\t十一月\nzh\t12\t十二月\n"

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

// addAll adds the phrases of list, which | separates.
func (v vocabulary[T]) addAll(list string, meaning T) {
	for phrase := range strings.SplitSeq(list, "|") {
		v.add(phrase, meaning)
	}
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

// rows yields the fields of each line of a table.
func rows(table string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for line := range strings.Lines(table) {
			if !yield(strings.Split(strings.TrimSuffix(line, "\n"), "\t")) {
				return
			}
		}
	}
}

// A monthName is what a word means in one language.
type monthName struct {
	language string
	month    int
}

var monthNames = sync.OnceValue(func() vocabulary[monthName] {
	v := vocabulary[monthName]{}
	for row := range rows(monthTable + otherMonths) {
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
	v.addAll("at|um|à|a las|a la|a les|às|alle|alle ore|ore|om|kl|klo|kell|klokken|pukul|jam|pada|lúc|saat|godz|"+
		"o|v|u|ob|la|nang|в|о|у|στις|בשעה|في|الساعة|को|এ|เวลา|t|around|about|gegen|vers", timeLink)
	v.addAll("г|года|р|року|r|roku|d|م|ч|on|the|from|am|den|ab|le|el|ngày|बजे|น|tues|thur|thurs", plainLink)
	for row := range rows(weekdayTable) {
		for _, name := range row[1:] {
			v.add(name, plainLink)
		}
	}
	return v
})
