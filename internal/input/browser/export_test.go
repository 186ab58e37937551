package browser

import (
	"context"
	"os"
	"time"
)

var SplitFlags = splitFlags

// Options lets tests share one browser. No page may be open while they change it.
func (b *Browser) Options() *Options { return &b.options }

// Crash kills the browser.
func (b *Browser) Crash() { kill(b.process.cmd.Process) }

// Watch gives the browser up once it has been silent for a time.
func (b *Browser) Watch(silence time.Duration) { go b.process.watch(silence) }

// CrashTabs kills the process behind each tab.
func (b *Browser) CrashTabs(ctx context.Context) error {
	var answer struct {
		ProcessInfo []struct {
			Type string
			ID   int
		}
	}
	err := b.process.call(ctx, "SystemInfo.getProcessInfo", nil, &answer)
	for _, info := range answer.ProcessInfo {
		if p, err := os.FindProcess(info.ID); err == nil && info.Type == "renderer" {
			p.Kill()
		}
	}
	return err
}

// Profile is the folder of the running browser.
func (b *Browser) Profile() string { return b.process.profile }

// PID is that of the running browser, and of its process group.
func (b *Browser) PID() int { return b.process.cmd.Process.Pid }
