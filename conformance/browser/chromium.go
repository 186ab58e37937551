package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"hawk/internal/input/browser"
	"hawk/internal/input/web"
	"hawk/internal/input/web/cookies"
)

//go:embed answer.js
var answerScript string

type request struct {
	Text    string  `json:"text"`
	XML     bool    `json:"xml"`
	Queries []query `json:"queries"`
}

type reply struct {
	Markup  string   `json:"markup"`
	Results []result `json:"results"`
}

// askChromium runs answerScript in an empty page, every request of which is refused.
func askChromium(r request) (answer reply, err error) {
	data, err := json.Marshal(r)
	if err != nil {
		return answer, err
	}
	chromium := browser.New(browser.Options{Timeout: 2 * time.Minute, MaxSize: 1 << 20, Cookies: &cookies.Jar{}})
	defer chromium.Close()
	header := http.Header{"Content-Type": {"text/html"}}
	empty := &web.Page{URL: "http://hawk.invalid/", Status: http.StatusOK, Header: header}
	refuse := func(context.Context, web.Resource) (*web.Page, error) { return nil, errors.ErrUnsupported }
	tab, _, err := chromium.Open(context.Background(), browser.Visit{Page: empty, Fetch: refuse})
	if err != nil {
		return answer, err
	}
	defer tab.Close()
	text, err := tab.Evaluate(answerScript, browser.Target{Frame: tab.Top()}, string(data))
	if err == nil {
		err = json.Unmarshal([]byte(text), &answer)
	}
	return answer, err
}
