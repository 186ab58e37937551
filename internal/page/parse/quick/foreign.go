package quick

import (
	"strings"
	"sync"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page/parse/category"
)

// This file has the rules for foreign content: SVG and MathML.

// isForeignToken reports whether the token follows those rules, given that the current node is foreign.
func (b *builder) isForeignToken() bool {
	if b.kind != startTag && b.kind != characters {
		return true
	}
	n := b.current().node
	isAnnotation := n.Namespace == "math" && n.DataAtom == atom.AnnotationXml
	switch {
	case isAnnotation && b.isStartTag(atom.Svg):
		return false
	case n.Namespace == "math" && !isAnnotation && (b.isStartTag(atom.Mglyph) || b.isStartTag(atom.Malignmark)):
		return true
	}
	return !b.current().is.Has(integrationPoint)
}

func (b *builder) inForeignContent() (done bool) {
	switch b.kind {
	case characters:
		b.noteContent()
		b.insertText(b.replaceNULs(b.data, replacement))
	case comment:
		b.insert(b.newNode(html.CommentNode, b.data), leafDepth)
	case startTag:
		if category.LeavesForeign(b.tag, b.attributes) {
			b.leaveForeign()
			return b.inCurrentMode()
		}
		b.insertForeign(b.current().node.Namespace)
	case endTag:
		return b.popThrough(b.above(anyHTML, b.stackTag(true))) || b.inCurrentMode()
	}
	return true
}

// leaveForeign closes elements until the current one can hold HTML.
func (b *builder) leaveForeign() {
	for !b.current().is.Has(anyHTML | integrationPoint) {
		b.pop()
	}
}

// insertForeign inserts an element for the token, and opens it unless its tag closes itself.
func (b *builder) insertForeign(namespace string) {
	limit := MaxDepth
	if b.selfClosing {
		limit = leafDepth
	}
	n := b.insertTag(limit)
	n.Namespace = namespace
	adjustNames(n)
	if b.selfClosing {
		return
	}
	var is category.Set
	if category.IsIntegrationPoint(n) {
		is = integrationPoint
	}
	if is != 0 || namespace == "math" && n.DataAtom == atom.AnnotationXml {
		is |= category.Special | category.Scoping | boundsItem
	}
	b.push(n, b.stackTag(true), is)
	b.current().foreign = true
}

// adjustNames restores the capitals and the namespaces in the names of a foreign element and its attributes.
func adjustNames(n *html.Node) {
	if name, ok := svgElements()[n.Data]; ok && n.Namespace == "svg" {
		n.Data = name
		n.DataAtom = atom.Lookup([]byte(name))
	}
	for i := range n.Attr {
		a := &n.Attr[i]
		switch a.Key {
		case "xlink:actuate", "xlink:arcrole", "xlink:href", "xlink:role", "xlink:show", "xlink:title", "xlink:type",
			"xml:lang", "xml:space", "xmlns:xlink":
			a.Namespace, a.Key, _ = strings.Cut(a.Key, ":")
		case "definitionurl":
			if n.Namespace == "math" {
				a.Key = "definitionURL"
			}
		default:
			if name, ok := svgAttributes()[a.Key]; ok && n.Namespace == "svg" {
				a.Key = name
			}
		}
	}
}

var svgElements = sync.OnceValue(func() map[string]string { return byLowerCase(svgElementNames) })

var svgAttributes = sync.OnceValue(func() map[string]string { return byLowerCase(svgAttributeNames) })

func byLowerCase(names string) map[string]string {
	index := map[string]string{}
	for name := range strings.FieldsSeq(names) {
		index[strings.ToLower(name)] = name
	}
	return index
}

// The standard also lists feDropShadow, which x/net/html leaves in lower case.
const svgElementNames = `altGlyph altGlyphDef altGlyphItem animateColor animateMotion animateTransform clipPath feBlend
	feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight
	feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset
	fePointLight feSpecularLighting feSpotLight feTile feTurbulence foreignObject glyphRef linearGradient
	radialGradient textPath`

const svgAttributeNames = `attributeName attributeType baseFrequency baseProfile calcMode clipPathUnits diffuseConstant
	edgeMode filterUnits glyphRef gradientTransform gradientUnits kernelMatrix kernelUnitLength keyPoints keySplines
	keyTimes lengthAdjust limitingConeAngle markerHeight markerUnits markerWidth maskContentUnits maskUnits numOctaves
	pathLength patternContentUnits patternTransform patternUnits pointsAtX pointsAtY pointsAtZ preserveAlpha
	preserveAspectRatio primitiveUnits refX refY repeatCount repeatDur requiredExtensions requiredFeatures
	specularConstant specularExponent spreadMethod startOffset stdDeviation stitchTiles surfaceScale systemLanguage
	tableValues targetX targetY textLength viewBox viewTarget xChannelSelector yChannelSelector zoomAndPan`
