package date

import (
	"slices"

	"hawk/internal/lang/diag"
)

// A monthWord is the name of a month in the text. The zero monthWord means that there is none.
type monthWord struct {
	meanings   []monthName
	start, end int
}

func (m monthWord) found() bool { return m.meanings != nil }

func (m monthWord) isIn(language string) bool {
	return slices.ContainsFunc(m.meanings, func(name monthName) bool { return name.language == language })
}

// month reads the name of a month, and the point that may end it.
func (p *parser) month(i int) monthWord {
	isVietnamese := p.at(i).is("thang", "thg") || p.at(i).source == "Th" && p.touches(i+1)
	if isVietnamese && p.at(i+1).hasDigits(1, 2) { // That language numbers its months.
		return monthWord{[]monthName{{"vi", p.at(i + 1).value}}, i, i + 2}
	}
	if p.at(i).hasDigits(1, 2) && p.at(i+1).is("月", "월") { // Blogs put these into English forms: 3月 5, 2026
		return monthWord{[]monthName{{"ja", p.at(i).value}}, i, i + 2}
	}
	if p.at(i).kind != word {
		return monthWord{}
	}
	meanings, end := monthNames().lookUp(&p.scanner, i)
	if meanings != nil && p.at(end).is("/") { // Arabic papers give both of a month's names.
		if other, after := monthNames().lookUp(&p.scanner, end+1); other != nil && other[0].month == meanings[0].month {
			end = after
		}
	}
	return monthWord{meanings, i, p.skip(end, ".")}
}

// isOrdinaryWord reports whether m is also a common word in some language, so that a date must be plain to have it.
// In a text whose language has that month, it is taken at its word.
func (p *parser) isOrdinaryWord(m monthWord) bool {
	if !p.at(m.start).is("ago", "des", "gen", "mag", "mac", "out", "set", "sie", "ara", "dis") {
		return false
	}
	language, _ := p.locale()
	return !m.isIn(language)
}

// dayNumber reads the number of a day, with what makes it an ordinal. It returns the index after it, or i.
func (p *parser) dayNumber(i int) (end int) {
	if !p.at(i).hasDigits(1, 2) || p.joinsDigits(i+1, ":") {
		return i
	}
	end = p.skip(i+1, ".", "»") // Russian documents put the day in quotes.
	if p.at(end).is("st", "nd", "rd", "th", "er", "o", "ro", "°", "e", "ste", "de") && p.touches(end) {
		return end + 1
	}
	if p.at(end).is("-") && p.at(end+1).is("го", "е") {
		return end + 2
	}
	return end
}

// skipRangeEnd skips the second day of "3-5 March" or "March 3 to 5". The first is token day, and ends at i.
// Unless isSure says that it is a day, a dash must touch it, for the 3 of "Episode 3 - 5 March" is none.
func (p *parser) skipRangeEnd(day, i int, isSure bool) int {
	isDash := p.at(i).is("-", "&") && (isSure || p.touches(i))
	if !isDash && !p.isRangeWord(i) {
		return i
	}
	last := p.skipWeekday(i + 1)
	if p.at(last).value <= p.at(day).value || p.dayNumber(last) == last {
		return i
	}
	return p.dayNumber(last)
}

func (p *parser) isRangeWord(i int) bool {
	return p.at(i).is("to", "through", "until", "till", "bis", "au", "al", "ate", "tot", "по", "and", "und", "et", "y")
}

func (p *parser) isRangeMark(i int) bool { return p.at(i).is("-") || p.isRangeWord(i) }

// skipWeekday skips a weekday or a word such as "the", with its punctuation, unless it may be a month.
func (p *parser) skipWeekday(i int) int {
	meanings, end := links().lookUp(&p.scanner, i)
	if !slices.Contains(meanings, plainLink) || p.month(i).found() {
		return i
	}
	return p.skip(p.skip(end, "."), ",")
}

// dayFirst reads "3 March 2026", "3rd of March, 2026" and "03-Mar-26".
func (p *parser) dayFirst(i int) match {
	month := p.monthAfterDay(i)
	if !month.found() {
		return match{}
	}
	year, end := p.yearAfter(month.end, month, p.touches(month.start))
	if year == 0 {
		// A range gives its year once: 28 February - 3 March 2026.
		last := p.monthAfterDay(p.skipWeekday(month.end + 1))
		if !last.found() || !p.isRangeMark(month.end) {
			return match{}
		}
		year, end = p.yearAfter(last.end, last, false)
		return p.rangeStart(year, month, last, i, end)
	}
	return p.named(year, month, i, end)
}

// monthAfterDay reads a day and a month, and returns the month.
func (p *parser) monthAfterDay(i int) monthWord {
	next := p.dayNumber(i)
	if next == i {
		return monthWord{}
	}
	if p.at(i-1).is("de") && p.at(next).is("a") && p.dayNumber(next+1) > next+1 { // de 2 a 4 de março
		next = p.dayNumber(next + 1)
	}
	followsWeekday := p.at(next).is("-") && p.skipWeekday(i-1) == i
	next = p.skipRangeEnd(i, next, i == 0 || followsWeekday)
	if p.at(next).is("d") && p.at(next+1).is("'") { // d'abril
		return p.month(next + 2)
	}
	return p.month(p.skip(p.skip(next, "day"), "of", "de", "-", "/"))
}

// monthFirst reads "March 3, 2026" and "Mar-03-26".
func (p *parser) monthFirst(i int) match {
	month, day, next := p.dayAfterMonth(i)
	if !month.found() {
		return match{}
	}
	isTight := p.touches(day) && p.at(day-1).is("-", "/") && p.at(next).is(p.at(day-1).text)
	if !isTight {
		next = p.skipRangeEnd(day, next, true)
		// In "mar 03/04/2026" the word is a Tuesday.
		if p.joinsDigits(next, "-", "/") || p.joinsDigits(next-1, ".") && !p.at(next).isYear() {
			return match{}
		}
	}
	if year, end := p.yearAfter(next, month, isTight); year != 0 && (isTight || !p.at(next).is("-", "/")) {
		return p.named(year, month, day, end)
	}
	if c := p.clock(next, false, noPeriod); c.found() && p.at(c.end).isYear() { // C's asctime: Mar 3 07:10:00 2026
		return p.withClock(p.named(p.at(c.end).value, month, day, c.end+1), c, i)
	}
	if last, _, afterLast := p.dayAfterMonth(p.skipWeekday(next + 1)); last.found() && p.isRangeMark(next) {
		year, end := p.yearAfter(afterLast, last, false)
		return p.rangeStart(year, month, last, day, end)
	}
	return match{}
}

// dayAfterMonth reads a month and a day. It returns the month, the index of the day, and the index after it.
func (p *parser) dayAfterMonth(i int) (month monthWord, day, end int) {
	month = p.month(i)
	if !month.found() || p.isOrdinaryWord(month) {
		return monthWord{}, 0, 0
	}
	day = p.skip(month.end, "the", "-", "/")
	end = p.dayNumber(day)
	if end == day {
		return monthWord{}, 0, 0
	}
	return month, day, end
}

// yearFirst reads "2026 Mar 3", Hungarian's "2026. március 3.", and the forms of Lithuanian and Latvian.
func (p *parser) yearFirst(i int) match {
	if !p.at(i).isYear() || p.touches(i) && p.at(i-1).kind == word {
		return match{}
	}
	next := p.skip(i+1, ".", "-", "/")
	if p.at(next).is("gada") {
		if month := p.monthAfterDay(next + 1); month.found() {
			return p.named(p.at(i).value, month, next+1, month.end)
		}
	}
	if p.at(next).is("m") {
		next = p.skip(next+1, ".")
	}
	// The first year of "© 2025 March 3, 2026" is no part of the date, nor is that of "2025 mar 17 nov 2026".
	month, day, end := p.dayAfterMonth(next)
	if !month.found() || p.monthFirst(next).found() || p.dayFirst(day).found() {
		return match{}
	}
	return p.named(p.at(i).value, month, day, end)
}

// yearAfter reads the year that ends a date with that month. It returns 0 if there is none.
// isTight says that the date has no spaces so far.
func (p *parser) yearAfter(i int, month monthWord, isTight bool) (year, end int) {
	at := p.skip(i, ",", "-", "/")
	if !p.isOrdinaryWord(month) { // 4 out of 2000
		at = p.skip(at, "of")
	}
	at = p.skip(at, "de", "del", "nam")
	if month.isIn("th") {
		return p.thaiYear(at)
	}
	t := p.at(at)
	switch {
	case p.joinsDigits(at+1, ".", ",") && !p.at(at+2).hasDigits(2, 2), p.joinsDigits(at+1, ":") && !t.isYear():
		return 0, 0
	case t.isYear():
		return t.value, at + 1
	case t.is("'") && p.at(at+1).hasDigits(2, 2):
		return fullYear(p.at(at + 1).value), at + 2
	case !t.hasDigits(2, 2):
		return 0, 0
	case isTight && !t.spaced:
		return fullYear(t.value), at + 1
	}
	// Two digits might count anything, unless the text ends with them or a time follows. After the day, as in
	// "Nov 18, 26", they need the comma too.
	isSetOff := i == month.end && !p.at(i).is("-") || p.at(i).is(",")
	isLast := p.at(at+1).kind == endOfText || p.isTimeAt(at+1)
	if isLast && t.spaced && isSetOff && !p.isOrdinaryWord(month) {
		return fullYear(t.value), at + 1
	}
	return 0, 0
}

// thaiYear reads a year that is mostly of the Buddhist era.
func (p *parser) thaiYear(i int) (year, end int) {
	const buddhistEra = 543
	if p.at(i).is("พ", "ค") && p.at(i+2).is("ศ") {
		i = p.skip(i+3, ".")
	}
	t := p.at(i)
	switch {
	case t.isYear():
		return t.value, i + 1
	case t.hasDigits(4, 4) && t.value >= 2400:
		return t.value - buddhistEra, i + 1
	}
	return 0, 0
}

// rangeStart returns the first day of a range whose last day is in the month last of that year, if year is not 0.
func (p *parser) rangeStart(year int, first, last monthWord, day, end int) match {
	if year == 0 {
		return match{}
	}
	if first.meanings[0].month > last.meanings[0].month {
		year--
	}
	return p.named(year, first, day, end)
}

// named returns the date that has token day as its day.
func (p *parser) named(year int, word monthWord, day, end int) match {
	month, err := p.monthNumber(word, p.at(day+1).is("."))
	if err != nil {
		return match{err: err, end: end}
	}
	return match{date: onDay(year, month, p.at(day).value), end: end}
}

// monthNumber settles which month a word names. Only the Slavic names differ: listopad is November in Polish and
// Czech, but October in Croatian. hasPoint says that a point follows the day, as it does in all of them but Polish.
func (p *parser) monthNumber(word monthWord, hasPoint bool) (int, error) {
	first := word.meanings[0]
	other := slices.IndexFunc(word.meanings, func(name monthName) bool { return name.month != first.month })
	if other < 0 {
		return first.month, nil
	}
	language, _ := p.locale()
	languages := []string{language}
	if !hasPoint {
		languages = append(languages, "pl")
	}
	for _, language := range languages {
		for _, name := range word.meanings {
			if name.language == language {
				return name.month, nil
			}
		}
	}
	second := word.meanings[other]
	return 0, diag.Errorf("the month %s is ambiguous: it is month %d in the language %s, but month %d in %s",
		diag.Quote(p.at(word.start).source), first.month, first.language, second.month, second.language).
		Hintf("replace the word with the English name of its month")
}
