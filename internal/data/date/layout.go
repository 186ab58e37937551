package date

import (
	"strings"
	"time"
	"unicode/utf8"

	"github.com/itchyny/timefmt-go"

	"hawk/internal/lang/diag"
)

// directiveLetters holds the letters of the directives that timefmt knows.
const directiveLetters = "YyCgGmBbhAawuVUWedjkHlIPpMSsfZztn%c+vrFDxTXR"

// scanLayout checks a layout. It returns the letters of its directives, and the layout without their flags and widths.
func scanLayout(source string) (letters, plain string, err error) {
	var found, kept strings.Builder
	for {
		text, rest, ok := strings.Cut(source, "%")
		kept.WriteString(text)
		if !ok {
			return found.String(), kept.String(), nil
		}
		afterFlags := strings.TrimLeft(rest, "-_^#0")
		afterWidth := strings.TrimLeft(afterFlags, "0123456789")
		afterColons := strings.TrimLeft(afterWidth, ":")
		letter, size := utf8.DecodeRuneInString(afterColons)
		source = afterColons[size:]
		colons := len(afterWidth) - len(afterColons)
		if !strings.ContainsRune(directiveLetters, letter) || len(afterFlags)-len(afterWidth) > 2 ||
			colons > 3 || colons > 0 && letter != 'z' {
			return "", "", diag.Errorf("%s is not a directive of a date's layout",
				diag.Quote("%"+strings.TrimSuffix(rest, source))).
				Hintf("the usual ones are %%Y %%m %%d %%H %%M %%S %%z %%b and %%B; write %%%% for a percent sign")
		}
		found.WriteRune(letter)
		kept.WriteString("%" + string(letter))
	}
}

// CheckFormat reports whether layout is one that [Date.Format] can write by.
func CheckFormat(layout string) error {
	letters, _, err := scanLayout(layout)
	if err == nil && letters == "" {
		return diag.Errorf("the layout %s has no directive", diag.Quote(layout)).
			Hintf(`a layout is as for strftime, such as "%%Y-%%m-%%d %%H:%%M"`)
	}
	return err
}

// Format writes d by a strftime layout.
func (d Date) Format(layout string) (string, error) {
	if err := CheckFormat(layout); err != nil {
		return "", err
	}
	t := d.Time
	if _, offset := t.Zone(); offset == 0 {
		t = t.UTC() // This gives %Z a name to write.
	}
	return timefmt.Format(t, layout), nil
}

// A layout is a strptime layout by which to read dates.
type layout struct {
	source  string
	letters string // of its directives
	tokens  int    // how many a date that is written by it has
}

// maxLayout bounds the bytes of a layout, and so the work at each token of a text.
const maxLayout = 200

func parseLayout(s string) (*layout, error) {
	letters, plain, err := scanLayout(s)
	switch {
	case err != nil:
		return nil, err
	case len(s) > maxLayout:
		return nil, diag.Errorf("the layout %s is longer than %d bytes", diag.Quote(s), maxLayout)
	case !strings.ContainsAny(letters, "YyGgsc+vFDx"):
		return nil, diag.Errorf("the layout %s has no year", diag.Quote(s)).
			Hintf(`add one to both, as in date(s + " 2026", "%%d %%b %%Y")`)
	}
	l := &layout{source: strings.Join(strings.Fields(plain), " "), letters: letters}
	sample := scanner{rest: timefmt.Format(time.Date(2026, 11, 25, 10, 30, 0, 0, time.UTC), l.source)}
	for sample.at(l.tokens).kind != endOfText {
		l.tokens++
	}
	return l, nil
}

func (l *layout) has(letters string) bool { return strings.ContainsAny(l.letters, letters) }

// find returns the first stretch of the tokens of text that is a date by l. timefmt reads only whole strings.
func (l *layout) find(text string) Date {
	// Only a zone varies in its tokens: Z has one, and +01:00 has four.
	spread := 0
	if l.has("zZ+") {
		spread = 2
	}
	s := scanner{rest: text}
	for i := 0; s.at(i).kind != endOfText; i++ {
		s.forgetBefore(i - maxLookBehind)
		for end := i + l.tokens + spread; end > i && end >= i+l.tokens-spread; end-- {
			if s.at(end-1).kind == endOfText {
				continue
			}
			if d := l.read(s.source(i, end)); d.Precision != None {
				return d
			}
		}
	}
	return Date{}
}

// read returns the date that all of s is, or the zero Date.
func (l *layout) read(s string) Date {
	t, err := timefmt.ParseInLocation(s, l.source, time.UTC)
	// %Y takes fewer than four digits too, and would make the year 26 of "26".
	if err != nil || t.Year() < 1000 || !inRange(t) || l.wasMoved(s, t) {
		return Date{}
	}
	switch {
	case l.has("zs"):
		return Date{t, Instant}
	case l.has("Z+"):
		// Go gives the offset 0 to a name that it does not know.
		name, _ := t.Zone()
		p := parser{scanner: scanner{rest: name}}
		c := clock{hour: t.Hour(), minute: t.Minute(), second: t.Second(), nanosecond: t.Nanosecond()}
		c.zone, _ = p.zone(0, clock{isISO: true})
		return c.on(Date{t, Day})
	case l.has("HkIlcrTXR"):
		return Date{t, LocalTime}
	}
	return Date{t, Day}
}

// wasMoved reports whether timefmt, in reading s as t, carried an impossible day into the next month or year.
// The last directive for a field wins, so s is read again in a month or a year that has room for any day.
func (l *layout) wasMoved(s string, t time.Time) bool {
	readWith := func(text, directives string) time.Time {
		roomy, _ := timefmt.ParseInLocation(s+" "+text, l.source+" "+directives, time.UTC)
		return roomy
	}
	switch {
	case l.has("dec+vFDx"):
		return readWith("01 00", "%m %S").Day() != t.Day()
	case l.has("j"):
		return readWith("2020", "%Y").YearDay() != t.YearDay()
	case l.has("V"):
		_, written := readWith("2020", "%G").ISOWeek()
		_, week := t.ISOWeek()
		return week != written
	case l.has("UW"):
		return readWith("01", "%d").Year() != t.Year()
	}
	return false
}
