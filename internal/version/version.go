// Package version holds the release number.
package version

// Number is the release that this source is, or is on its way to. The archives and the .deb take it from here.
const Number = "1.0.0"
