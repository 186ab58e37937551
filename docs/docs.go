// Package docs holds the page of the manual that is built into the command.
package docs

import _ "embed"

// Reference is HAWK on one page, which hawk --reference prints.
//
//go:embed reference.md
var Reference string
