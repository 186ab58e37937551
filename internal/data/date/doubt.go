package date

import (
	"slices"
	"strings"
)

// This file looks at the words around a time, which may make it another than it seems.

// isOtherWord reports whether token i is a word that is no part of a date or a time.
func (p *parser) isOtherWord(i int) bool {
	return p.at(i).kind == word && !links().has(&p.scanner, i) && !p.month(i).found() && !zones().has(&p.scanner, i)
}

// hourOf returns the hour of the day that c stands for. It reports false if a word nearby was not understood, and may
// make it another. The date and its time are the tokens from start up to end.
func (p *parser) hourOf(c clock, start, end int) (hour int, ok bool) {
	if !c.hasMinutes && p.mayLackMinutes(c) || p.at(c.end).is("前") && p.touches(c.end) { // 8時5分前 is five to eight.
		return 0, false
	}
	if c.period != noPeriod || c.hour == 0 || c.hour > 12 || c.isISO {
		return c.period.hour(c.hour)
	}
	isCasual := !c.hasSeconds && !strings.HasPrefix(p.at(c.start).text, "0")
	for _, i := range slices.Concat(p.wordsFrom(start-1, -1), p.wordsFrom(end, 1)) {
		name, _ := p.periodName(i)
		if other, _ := name.period.hour(c.hour); other != c.hour && (isCasual || !name.isNoun) {
			return 0, false
		}
	}
	if c.zone.isKnown || p.at(c.end).kind != word || c.end != end {
		return c.hour, true
	}
	// The next word may be a period that is not in the tables, or one of a language that nothing has shown.
	if language, _ := p.locale(); language == "" && p.at(end).is("ch") {
		return 0, false
	}
	if p.at(c.start-1).is("at") && p.isIn("en", c.start) { // The tables have all of English's.
		return c.hour, true
	}
	isUnknown := p.at(end).startsInLowerCase() && p.isOtherWord(end) && !p.isRangeWord(end) &&
		!p.at(end).is("by", "in", "for", "with", "via", "local", "von", "par", "por", "door", "przez", "oleh", "от") &&
		!p.at(end).isLabel()
	return c.hour, !isCasual || !isUnknown
}

// wordsFrom returns the indexes of the few words that are nearest to token i in one direction, within its phrase.
// It returns none of those that follow another time.
func (p *parser) wordsFrom(i, direction int) []int {
	const reach = 5
	var words []int
	for range reach {
		switch t := p.at(i); {
		case t.kind == word:
			words = append(words, i)
		case t.kind == digits && direction < 0 && len(words) > 0:
			return words[:len(words)-1]
		case !t.is(",", ".", "-", "(", ")", "[", "'", ":", "_"):
			return words
		}
		i += direction
	}
	return words
}

// mayLackMinutes reports whether the minutes of c, which is only an hour, may be in what touches it:
// "half past 8 pm", "8 30 pm", "8 Uhr 30", "8 heures et demie".
func (p *parser) mayLackMinutes(c clock) bool {
	isPart := func(i int) bool {
		return p.at(i).is("half", "halb", "viertel", "quart", "demie", "media", "cuarto", "mezza", "mezzo", "meia",
			"ruoi", "刻", "moins", "menos")
	}
	before, after := p.at(c.start-1), p.at(c.end)
	return before.is("past", "after", "to", "vor", "nach", "over", "voor") || isPart(c.start-1) ||
		before.hasDigits(1, 2) && before.value <= 12 && !p.at(c.start-2).is("/", "-", ".") ||
		isPart(c.end) || isPart(c.end+1) ||
		c.period == noPeriod && after.hasDigits(1, 2) && !p.day(c.end).found()
}
