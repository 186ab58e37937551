package files

import (
	"hash/maphash"
	"os"
)

// An Author is the document that a file was written for.
type Author struct {
	ID   any // comparable, and the same only for one document
	Name string
}

// writing is what the run last put in a file.
type writing struct {
	author Author
	digest uint64
}

// writings are kept by real path, until the program reads the file and so may have carried its text over.
type writings struct {
	byPath map[string]writing
	seed   maphash.Seed
}

// Overwrote notes that text was written to path for a document. If other text that was written for another document
// is lost by that, it returns that document's name.
func (g *Guard) Overwrote(path, text string, author Author) (name string, lost bool) {
	if info, err := os.Stat(path); err != nil || isSpecial(path, info) || g.Streams[path] != nil {
		return "", false
	}
	if g.writings.byPath == nil {
		g.writings = writings{map[string]writing{}, maphash.MakeSeed()}
	}
	real := Identify(path)
	now := writing{author, maphash.String(g.writings.seed, text)}
	before, found := g.writings.byPath[real]
	g.writings.byPath[real] = now
	return before.author.Name, found && before.author.ID != author.ID && before.digest != now.digest
}
