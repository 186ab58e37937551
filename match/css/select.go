package css

import "golang.org/x/net/html"

// Select returns the elements below scope that s matches, in document order, as querySelectorAll does.
// A selector that goes on from the scope by + or ~ finds elements after it.
func (t *Tree) Select(scope *html.Node, s *Selector) []*html.Node {
	return t.collect(scope, s, unlimited, nil)
}

// First returns the first element that Select would, or nil.
func (t *Tree) First(scope *html.Node, s *Selector) *html.Node {
	var room [1]*html.Node
	if found := t.collect(scope, s, 1, room[:0]); len(found) > 0 {
		return found[0]
	}
	return nil
}

// collect appends up to limit matches to found, which is empty.
func (t *Tree) collect(scope *html.Node, s *Selector, limit int, found []*html.Node) []*html.Node {
	if scope == nil {
		return nil
	}
	q := question{scope, s.src, limit}
	if known, ok := t.answers.get(q); ok {
		return append(found, known...)
	}
	t.begin(scope)
	start := t.work
	w := walk{t, s.subjects, limit}
	if scope.Type == html.DocumentNode {
		found = w.below(scope, unlimited, found)
	} else {
		found = w.below(scope, s.region.depth, found)
		w.subjects = s.region.outside
		found = w.after(scope, s.region.siblings, found)
	}
	// Where a good share of the elements match, the walk costs little more than a copy would.
	if t.work-start > longWalk+8*len(found) {
		t.answers.put(answer{q, append([]*html.Node(nil), found...)})
	}
	return found
}

// A walk tests the elements of a region until it has found enough.
type walk struct {
	*Tree
	subjects anyOf
	limit    int
}

// below appends the matches among depth levels under top.
func (w *walk) below(top *html.Node, depth int, found []*html.Node) []*html.Node {
	if depth == 0 {
		return found
	}
	for n := w.firstChild(top); n != nil && len(found) < w.limit; n = w.next(n) {
		if w.subjects.match(w.Tree, n) {
			found = append(found, n)
		}
		switch {
		case n.FirstChild == nil:
		case w.isHTML(n, "tbody"):
			found = w.below(n, depth, found)
		default:
			found = w.below(n, depth-1, found)
		}
	}
	return found
}

// after appends the matches in the sibling regions, taking their roots in document order.
func (w *walk) after(scope *html.Node, regions []siblingRegion, found []*html.Node) []*html.Node {
	cursors := make([]cursor, 0, 4)
	for i := range regions {
		cursors = append(cursors, regions[i].start(w.Tree, scope))
	}
	for len(found) < w.limit {
		var root *html.Node
		for _, c := range cursors {
			if c.root != nil && (root == nil || w.precedes(c.root, root)) {
				root = c.root
			}
		}
		if root == nil {
			break
		}
		depth, isSubject := 0, false
		for i, r := range regions {
			if cursors[i].root == root {
				depth, isSubject = max(depth, r.depth), isSubject || r.depth == 0
				cursors[i] = r.advance(w.Tree, cursors[i])
			}
		}
		if isSubject {
			found = append(found, root)
		}
		found = w.below(root, depth, found)
	}
	return found
}
