package article

import (
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A mark is a set of roles that elements give to all the text in them.
type mark uint32

const (
	inNav mark = 1 << iota
	inHeader
	inFooter
	inAside
	inMain
	inArticle
	inForm
	inControl
	inTable
	inFigure
	inCode
	inHeading
	inNoscript
	inHidden
	inUnspoken // aria-hidden
	inLink
)

func marksOf(n *html.Node) mark {
	m := markOfTag(n.DataAtom)
	for _, a := range n.Attr {
		switch {
		case a.Key == "href":
			m |= inLink
		case a.Key == "aria-hidden" && a.Val == "true":
			m |= inUnspoken
		case a.Key == "role":
			m |= markOfRole(a.Val)
		}
	}
	return m
}

func markOfTag(tag atom.Atom) mark {
	switch tag {
	case atom.Nav:
		return inNav
	case atom.Header:
		return inHeader
	case atom.Footer:
		return inFooter
	case atom.Aside, atom.Dialog:
		return inAside
	case atom.Main:
		return inMain
	case atom.Article:
		return inArticle
	case atom.Form:
		return inForm
	case atom.Button, atom.Input, atom.Label, atom.Select, atom.Textarea:
		return inControl
	case atom.Table:
		return inTable
	case atom.Figure:
		return inFigure
	case atom.Pre:
		return inCode
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		return inHeading
	case atom.Noscript:
		return inNoscript
	}
	return 0
}

func markOfRole(role string) mark {
	switch role {
	case "navigation", "menu":
		return inNav
	case "banner":
		return inHeader
	case "contentinfo":
		return inFooter
	case "complementary", "dialog":
		return inAside
	case "main":
		return inMain
	case "button":
		return inControl
	}
	return 0
}

// isImage reports whether n shows a picture, which may move.
func isImage(n *html.Node) bool {
	return n.DataAtom == atom.Img || n.DataAtom == atom.Video || n.DataAtom == atom.Iframe
}

// isIgnored reports whether n never holds content.
func isIgnored(n *html.Node) bool {
	switch n.DataAtom {
	case atom.Script, atom.Style, atom.Template, atom.Noembed, atom.Noframes, atom.Svg, atom.Select,
		atom.Textarea, atom.Title, atom.Meta, atom.Link:
		return true
	}
	return false
}
