package css

import "golang.org/x/net/html"

// Select returns the elements below scope that s matches, in document order, as querySelectorAll does.
// A selector that goes on from the scope by + or ~ finds elements after it.
func (t *Tree) Select(scope *html.Node, s *Selector) []*html.Node {
	return t.collect(scope, s, unlimited, nil)
}

// First returns the first element that Select would, or nil.
func (t *Tree) First(scope *html.Node, s *Selector) *html.Node {
	var buffer [1]*html.Node
	if found := t.collect(scope, s, 1, buffer[:0]); len(found) > 0 {
		return found[0]
	}
	return nil
}

// collect appends up to limit matches to found, which is empty.
func (t *Tree) collect(scope *html.Node, s *Selector, limit int, found []*html.Node) []*html.Node {
	if scope == nil {
		return nil
	}
	q := query{scope, s.src, limit}
	if known, ok := t.results.get(q); ok {
		return append(found, known...)
	}
	t.begin(scope)
	startWork := t.work
	w := walk{t, s.subjects, limit}
	if scope.Type == html.DocumentNode {
		found = w.below(scope, unlimited, found)
	} else {
		found = w.below(scope, s.bounds.depth, found)
		if len(s.bounds.siblings) > 0 {
			w.subjects = s.bounds.siblingSubjects
			found = w.after(scope, s.bounds.siblings, found)
		}
	}
	// A result is not worth caching if many of the elements match, since copying it costs nearly as much as the walk.
	if t.work-startWork > minResultWork+minWorkPerMatch*len(found) {
		t.results.put(result{q, append([]*html.Node(nil), found...)})
	}
	return found
}

// A walk tests the elements within some bounds, until it has found limit matches.
type walk struct {
	*Tree
	subjects anyOf
	limit    int
}

// below appends the matches that lie at most depth levels below top.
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
		case w.isHTML(n, "tbody"): // It does not count as a level, since `> tr` steps over it.
			found = w.below(n, depth, found)
		default:
			found = w.below(n, depth-1, found)
		}
	}
	return found
}

// after appends the matches that lie after the scope. It merges the roots of all the alternatives into document order.
func (w *walk) after(scope *html.Node, bounds []siblingBounds, found []*html.Node) []*html.Node {
	cursors := make([]cursor, 0, 4)
	for i := range bounds {
		cursors = append(cursors, bounds[i].first(w.Tree, scope))
	}
	for len(found) < w.limit {
		var root *html.Node // the earliest that a cursor is at
		for _, c := range cursors {
			if c.root != nil && (root == nil || w.precedes(c.root, root)) {
				root = c.root
			}
		}
		if root == nil {
			break
		}
		// Several alternatives may have this root. Advance them all, and go as deep below it as any of them needs.
		depth := 0
		isMatch := false
		for i, b := range bounds {
			if cursors[i].root == root {
				depth = max(depth, b.depth)
				isMatch = isMatch || b.depth == 0
				cursors[i] = b.next(w.Tree, cursors[i])
			}
		}
		if isMatch {
			found = append(found, root)
		}
		found = w.below(root, depth, found)
	}
	return found
}
