package browser

import (
	"context"
	"strings"
)

// adoptSharedWorkers returns the command that holds each new shared worker until its requests are intercepted. Such a
// worker belongs to no window, so its requests go to any open tab of its origin.
func (p *process) adoptSharedWorkers() command {
	ctx := context.Background()
	p.listen(func(_ session, method string, e *event) {
		worker := session{p.connection, e.SessionID}
		switch method {
		case "Target.detachedFromTarget":
			worker.detach()
		case "Target.attachedToTarget":
			if e.TargetInfo.Type != "shared_worker" {
				return
			}
			origin := originOf(strings.TrimPrefix(e.TargetInfo.URL, "blob:"))
			worker.listen(func(_ session, method string, e *event) {
				if method != "Fetch.requestPaused" {
					return
				}
				if t := p.tabAt(origin); t != nil {
					t.intercept(worker, e)
				} else {
					go worker.refuse(ctx, e.RequestID)
				}
			})
			go worker.runAtOnce(ctx, command{"Fetch.enable", nil}, command{"Runtime.runIfWaitingForDebugger", nil})
		}
	})
	attach := autoAttach(true)
	attach.params["filter"] = []args{{"type": "shared_worker"}}
	return attach
}

// tabAt returns the oldest open tab that shows a page of origin, or nil.
func (p *process) tabAt(origin string) *Tab {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, t := range p.tabs {
		if originOf(t.Address()) == origin {
			return t
		}
	}
	return nil
}
