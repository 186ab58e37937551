package lexer

import (
	"strings"
	"unicode"

	"hawk/internal/lang/token"
)

func isDigit(r rune) bool     { return '0' <= r && r <= '9' }
func isNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func isNamePart(r rune) bool  { return isNameStart(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// span returns the length of the prefix of s whose characters all satisfy f.
func span(s string, f func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, f))
}

// maxNameWords bounds a dashed name, so that a-b-c-... is not scanned anew for each word.
const maxNameWords = 32

// dashedRun returns the words, joined by single dashes, that start s.
func dashedRun(s string) string {
	end := span(s, isNamePart)
	for words := 1; words < maxNameWords && strings.HasPrefix(s[end:], "-"); words++ {
		word := span(s[end+1:], isNamePart)
		if word == 0 {
			break
		}
		end += 1 + word
	}
	return s[:end]
}

func wholeRun(run string) string { return run }

type nameSet map[string]bool

// longestPrefix returns the longest declared name that starts run, or else its first word.
func (declared nameSet) longestPrefix(run string) string {
	for !declared[run] {
		dash := strings.LastIndexByte(run, '-')
		if dash < 0 {
			break
		}
		run = run[:dash]
	}
	return run
}

// dashedNames returns the names that are declared in tokens, where every run
// with dashes was read as one name, and whether there was any such run.
func dashedNames(tokens []token.Token, globals []string) (declared nameSet, anyDashes bool) {
	declared = nameSet{}
	for _, name := range globals {
		declared[name] = true
	}
	for i, t := range tokens {
		var names []token.Token
		switch {
		case t.Kind == token.EOF:
		case t.Kind == token.Name && tokens[i+1].Kind == token.Assign:
			names = tokens[i : i+1]
		case t.Kind == token.Name && tokens[i+1].Kind == token.LeftParen:
			end := endOfNames(tokens, i+2)
			if tokens[end].Kind == token.RightParen && tokens[end+1].Kind == token.LeftBrace {
				names = tokens[i:end]
			}
		case t.Kind == token.For && tokens[i+1].Kind == token.LeftParen:
			if end := endOfNames(tokens, i+2); tokens[end].Is("in") {
				names = tokens[i:end]
			}
		}
		for _, name := range names {
			declared[name.Text] = true
		}
		anyDashes = anyDashes || t.Kind == token.Name && strings.Contains(t.Text, "-")
	}
	return declared, anyDashes
}

// endOfNames returns the index after the comma-separated names that start at i.
func endOfNames(tokens []token.Token, i int) int {
	for tokens[i].Kind == token.Name {
		i++
		if tokens[i].Kind != token.Comma {
			break
		}
		i++
	}
	return i
}
