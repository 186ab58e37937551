package browser

import (
	"embed"
	"strings"
)

//go:embed scripts
var scripts embed.FS

func script(name string) string {
	text, err := scripts.ReadFile("scripts/" + name + ".js")
	if err != nil {
		panic(err) // The names are constants.
	}
	return string(text)
}

// bundle returns an expression that runs scripts in order. Each is a function that adds to one object, the result.
func bundle(names ...string) string {
	var b strings.Builder
	b.WriteString("(() => { 'use strict'; const hawk = {};\n")
	for _, name := range names {
		b.WriteString("(" + script(name) + ")(hawk);\n")
	}
	b.WriteString("return Object.freeze(hawk) })()")
	return b.String()
}

// pageScript runs in each document before the page's own scripts. Only a run that takes steps looks into frames.
func pageScript(live bool) string {
	const define = "Object.defineProperty(window, '__hawk', { value: "
	if live {
		return define + bundle("watch", "effects", "look", "windows") + "})"
	}
	return "if (window === top) " + define + bundle("watch") + "})"
}

// worldScript gives the functions of hawk's own world in a document.
func worldScript(o *Options) string {
	names := []string{"nodes", "snapshot"}
	if o.Live || o.Scrolls > 0 {
		names = append(names, "rows", "scroll")
	}
	if o.Live {
		names = append(names, "pointer", "fields")
	}
	return bundle(names...)
}
