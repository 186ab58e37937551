package date

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"hawk/internal/lang/diag"
)

// numeric reads three numbers with the same separator between them: 2026-03-25, 25/3/26, 25. 3. 2026.
func (p *parser) numeric(i int) match {
	m := p.threeNumbers(i)
	if !m.found() || !p.joinsDigits(i+1, ".") || !p.joinsDigits(i+3, ".") || p.isTimeAt(m.end) {
		return m
	}
	// A version has this form too, and follows the name of a product.
	name := i - 1
	if p.at(name).is("-", "@", "/", "_") && p.touches(i) && p.touches(name) {
		name--
	}
	isPadded := p.at(i).text[0] == '0' || p.at(i + 2).text[0] == '0' || p.at(i + 4).text[0] == '0'
	endsInYear := p.at(i+4).hasDigits(4, 4)
	hasTag := p.at(m.end).is("-", "+") && p.touches(m.end) && p.at(m.end+1).is("alpha", "beta", "rc", "dev", "build")
	isCalledVersion := p.namesVersion(name) || p.at(name).is(":", ".") && p.namesVersion(name-1)
	if hasTag || isCalledVersion && !(endsInYear && isPadded) {
		return match{end: m.end}
	}
	m.isDotted = !endsInYear && m.date.Precision == Day
	if endsInYear || !p.mayNameProduct(name) {
		return m
	}
	language, _ := p.locale()
	// Versions pad their month too, as Docker 19.03.12 does, but seldom get as far as a recent year.
	isPadded = isPadded && (p.at(i).text[0] == '0' || p.at(i+4).value >= 20)
	if !isPadded && p.Hint.order == unknownOrder && (language == "" || language == "en") {
		return match{end: m.end}
	}
	m.isWeak = true
	return m
}

func (p *parser) namesVersion(i int) bool {
	return p.at(i).is("v", "ver", "version", "versione", "versao", "versie", "версия", "build", "rev", "firmware", "§")
}

// mayNameProduct reports whether token i is a word in the Latin script that does not introduce a date.
func (p *parser) mayNameProduct(i int) bool {
	t := p.at(i)
	isWeekday := t.is("mo", "di", "mi", "do", "fr", "sa", "so") // German shortens them so.
	return p.isOtherWord(i) && t.text[0] < utf8.RuneSelf && !t.isLabel() && !isWeekday
}

// isTimeAt reports whether a time such as 19:10 starts at token i, or after a comma there.
func (p *parser) isTimeAt(i int) bool { return p.joinsDigits(p.skip(i, ",")+1, ":") }

func (p *parser) threeNumbers(i int) match {
	first, separator, second, third := p.at(i), p.at(i+1), p.at(i+2), p.at(i+4)
	if first.kind != digits || !separator.is("-", "/", ".", "_", ":") || !second.hasDigits(1, 2) ||
		!p.at(i+3).is(separator.text) || third.kind != digits {
		return match{}
	}
	end := i + 5
	isAddress := separator.is(".") && p.joinsDigits(end, ".")
	endsInHour := third.spaced && third.hasDigits(1, 2) && p.joinsDigits(end, ":") // 25. 3. 10:30
	if isAddress || endsInHour || separator.is("_", ":") && !first.isYear() {
		return match{}
	}
	isTight := !separator.spaced && !second.spaced && !third.spaced
	isISO := isTight && separator.is("-") && first.hasDigits(4, 4) && second.hasDigits(2, 2) && third.hasDigits(2, 2)
	switch {
	case (isISO || isNumericYear(first)) && third.hasDigits(1, 2):
		if p.joinsDigits(end, "-") && !isISO && separator.is("-") {
			return match{}
		}
		return match{date: onDay(first.value, second.value, third.value), end: end}
	case !first.hasDigits(1, 2):
		return match{}
	case isNumericYear(third):
		return p.dayAndMonth(i, third.value)
	case !isTight || !third.hasDigits(2, 2) || !p.mayHaveShortYear(i):
		return match{}
	case p.Hint.order == yearMonthDay, p.Hint.order == unknownOrder && p.putsYearFirst():
		return match{date: onDay(fullYear(first.value), second.value, third.value), end: end}
	}
	return p.dayAndMonth(i, fullYear(third.value))
}

// numericRange reads the first day of "3.-5.3.2026" and "28.02. - 03.03.2026".
func (p *parser) numericRange(i int) match {
	if !p.at(i).hasDigits(1, 2) || !p.at(i+1).is(".") {
		return match{}
	}
	dash := i + 2
	hasMonth := p.at(dash).hasDigits(1, 2) && p.at(dash+1).is(".")
	if hasMonth {
		dash += 2
	}
	if !p.isRangeMark(dash) || !p.at(dash+1).hasDigits(1, 2) || !p.at(dash+2).is(".") {
		return match{}
	}
	last := p.threeNumbers(dash + 1)
	year, lastMonth, lastDay := last.date.Time.Date()
	if last.date.Precision == None || lastDay != p.at(dash+1).value {
		return match{}
	}
	day := p.at(i).value
	month := int(lastMonth)
	switch {
	case hasMonth:
		month = p.at(i + 2).value
	case day >= lastDay, p.at(dash).is("-") && p.at(dash).spaced && i > 0: // Folge 3. - 5.3.2026
		return match{}
	}
	if month > int(lastMonth) {
		year--
	}
	return match{date: onDay(year, month, day), end: last.end}
}

// putsYearFirst reports whether the language of the text starts a date with its year, even one of two digits.
func (p *parser) putsYearFirst() bool {
	language, region := p.locale()
	return language == "ja" || language == "ko" || language == "zh" && !strings.HasSuffix(region, "hk")
}

// isNumericYear is stricter than isYear, since nothing else would show that 1404/12/12 is in the Persian calendar.
func isNumericYear(t token) bool { return t.isYear() && t.value >= 1500 }

// mayHaveShortYear reports whether the three short numbers at i can be a date, rather than a version, a score or a
// part of a longer code.
func (p *parser) mayHaveShortYear(i int) bool {
	separator := p.at(i + 1).text
	if p.joinsDigits(i-1, separator) || p.joinsDigits(i+5, separator) || p.at(i-1).is("v", "version") {
		return false
	}
	isPadded := p.at(i).hasDigits(2, 2) && p.at(i+2).hasDigits(2, 2)
	return separator == "/" || p.Hint.order != unknownOrder || isPadded || p.isTimeAt(i+5)
}

// dayAndMonth settles which of the first two numbers of the numeric date at i is the day.
func (p *parser) dayAndMonth(i, year int) match {
	first, second := p.at(i).value, p.at(i+2).value
	dayFirst := match{date: onDay(year, second, first), end: i + 5}
	monthFirst := match{date: onDay(year, first, second), end: i + 5}
	switch {
	case p.Hint.order == dayMonthYear:
		return dayFirst
	case p.Hint.order == monthDayYear, dayFirst.date.Precision == None:
		return monthFirst
	case monthFirst.date.Precision == None, first == second:
		return dayFirst
	case p.at(i + 1).is("."):
		// Every country that writes points puts the day first, but some American sites use them for style.
		if language, region := p.locale(); language != "en" || region != "us" {
			return dayFirst
		}
	}
	const layout = "2 January"
	err := diag.Errorf("the date %s is ambiguous: it may be %s or %s", diag.Quote(p.source(i, i+5)),
		dayFirst.date.Time.Format(layout), monthFirst.date.Time.Format(layout)).
		Hintf(`say which comes first: date(s, "dmy") for the day, or date(s, "mdy") for the month`)
	return match{err: err, end: i + 5}
}

// source returns the tokens from start up to end as they were written, with one space for any white space.
func (s *scanner) source(start, end int) string {
	var text strings.Builder
	for i := start; i < end; i++ {
		if i > start && s.at(i).spaced {
			text.WriteByte(' ')
		}
		text.WriteString(s.at(i).source)
	}
	return text.String()
}

// compact reads 20260325. Since ids look the same, it must be the whole text, or a T and a time must follow.
func (p *parser) compact(i int) match {
	t := p.at(i)
	isAlone := i == 0 && p.at(1).kind == endOfText
	hasTime := p.at(i+1).is("t") && p.touches(i+1) && p.at(i+2).hasDigits(2, 6)
	if !(t.hasDigits(8, 8) && (isAlone || hasTime) || t.hasDigits(14, 14) && isAlone) {
		return match{}
	}
	year, _ := strconv.Atoi(t.text[:4])
	if year < 1900 || year >= 2100 {
		return match{}
	}
	date := onDay(year, twoDigits(t.text[4:]), twoDigits(t.text[6:]))
	if c := compactClock(t.text[8:]); len(t.text) > 8 && c.isValid() && date.Precision == Day {
		date = c.on(date)
	}
	return match{date: date, end: i + 1}
}

// twoDigits returns the value of the first two digits of s, or 0 if it is shorter.
func twoDigits(s string) int {
	if len(s) < 2 {
		return 0
	}
	return int(s[0]-'0')*10 + int(s[1]-'0')
}

// eastAsian reads 2026年3月25日 and 2026년 3월 25일, and years that count from the start of an era.
func (p *parser) eastAsian(i int) match {
	t, month, day := p.at(i), p.at(i+2), p.at(i+4)
	if !p.at(i+1).is("年", "년") || !month.hasDigits(1, 2) || !p.at(i+3).is("月", "월") || !day.hasDigits(1, 2) {
		return match{}
	}
	if !p.at(i+5).is("日", "号", "號", "일", "-", "~", "〜") && p.at(i+5).kind != endOfText {
		return match{}
	}
	var year int
	era := eraStart(p.at(i-2).text + p.at(i-1).text)
	switch {
	case t.isYear():
		year = t.value
	case era != 0 && t.is("元"):
		year = era
	case era != 0 && t.hasDigits(1, 3):
		year = era + t.value - 1
	case t.hasDigits(2, 2):
		year = fullYear(t.value)
	default:
		return match{}
	}
	return match{date: onDay(year, month.value, day.value), end: p.skip(i+5, "日", "号", "號", "일")}
}

// eraStart returns the first year of a Japanese era or of Taiwan's, or 0.
func eraStart(name string) int {
	switch name {
	case "明治":
		return 1868
	case "大正", "民國", "民国":
		return 1912
	case "昭和":
		return 1926
	case "平成":
		return 1989
	case "令和":
		return 2019
	}
	return 0
}
