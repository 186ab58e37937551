package browser

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// What no page has a part in, such as starting, has --timeout too, but within these bounds.
	minCommandTimeout = 10 * time.Second
	maxCommandTimeout = time.Minute
	// minSilence is how long a browser may say nothing at all, however short --timeout is.
	minSilence = 3 * time.Second
	// exitTimeout is how long a browser may take to end by itself.
	exitTimeout = 5 * time.Second
)

// A process is one run of the browser.
type process struct {
	session
	options  *Options
	timeout  time.Duration // --timeout, up to maxCommandTimeout
	cmd      *exec.Cmd
	exited   chan struct{}
	profile  string
	log      *os.File
	commands *os.File // Closing it tells the browser to end.
	answers  *os.File

	context string // the browser context of all tabs, which keeps its cookies and storage in memory
	cookies cookieMirror

	mu      sync.Mutex
	tabs    []*Tab          // the open ones
	origins map[string]bool // of the pages that were shown
}

func flags(profile string, show bool) []string {
	// A request that hawk does not intercept is sent to a proxy that cannot exist, and no name or address resolves.
	// WebRTC alone would go round a proxy.
	confinement := []string{
		"--proxy-server=http://proxy.invalid:1",
		"--proxy-bypass-list=<-loopback>",
		"--host-resolver-rules=MAP * ~NOTFOUND",
		"--webrtc-ip-handling-policy=disable_non_proxied_udp",
		"--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
		"--disable-quic",
	}
	disabledFeatures := []string{
		"WebRtcHideLocalIpsWithMdns", "MediaRouter", // These would speak to the local network.
		"HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", // A page keeps the address that hawk fetched it from.
		"BackForwardCache", "Prerender2", "RenderDocument", // A tab holds one page, in one frame.
		"ProcessPerSiteUpToMainFrameThreshold", // A tab that hangs takes no other with it.
		"Translate", "OptimizationHints", "AutofillServerCommunication", "PaintHolding",
		// Parts of the window are web pages too, which cost as much as ours.
		"InitialWebUI", "WebUIReloadButton", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "PreloadTopChromeWebUI",
	}
	var extra []string
	if !show {
		extra = append(extra, "--headless")
	}
	// Of two such lists the browser would heed only the last.
	for _, flag := range splitFlags(os.Getenv("HAWK_BROWSER_FLAGS")) {
		if features, ok := strings.CutPrefix(flag, "--disable-features="); ok {
			disabledFeatures = append(disabledFeatures, features)
		} else {
			extra = append(extra, flag)
		}
	}
	return slices.Concat(confinement, []string{
		"--remote-debugging-pipe",
		"--user-data-dir=" + profile,
		"--no-startup-window",
		"--no-first-run",
		"--no-default-browser-check",
		"--window-size=1280,1024",
		"--mute-audio",
		"--password-store=basic",
		"--use-mock-keychain",
		"--disable-gpu",
		"--disable-extensions",
		"--disable-component-extensions-with-background-pages",
		"--disable-component-update",
		"--disable-background-networking",
		"--disable-default-apps",
		"--disable-sync",
		"--disable-breakpad",
		"--disable-field-trial-config",
		"--disable-background-timer-throttling",
		"--disable-backgrounding-occluded-windows",
		"--disable-renderer-backgrounding",
		"--disable-features=" + strings.Join(disabledFeatures, ","),
	}, extra)
}

// splitFlags splits at blanks, except within quotes.
func splitFlags(text string) []string {
	var words []string
	var word strings.Builder
	var quote rune
	for _, c := range text + " " {
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || !strings.ContainsRune(" \t\r\n", c):
			word.WriteRune(c)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	return words
}

// start runs the browser, and waits until it answers.
func start(ctx context.Context, o *Options) (*process, error) {
	path, err := Find()
	if err != nil {
		return nil, err
	}
	p := &process{options: o, exited: make(chan struct{}), origins: map[string]bool{}}
	p.timeout = min(cmp.Or(o.Timeout, maxCommandTimeout), maxCommandTimeout)
	if err := p.spawn(path); err != nil {
		p.cleanUp()
		return nil, fmt.Errorf("cannot start the browser %s: %w", path, err)
	}
	if err := p.prepare(ctx); err != nil {
		err = p.explainFailedStart(path, err)
		p.stop()
		return nil, err
	}
	go p.watch(max(p.timeout, minSilence))
	return p, nil
}

func (p *process) spawn(path string) (err error) {
	p.profile, err = os.MkdirTemp("", "hawk-browser-")
	if err != nil {
		return err
	}
	p.log, err = os.Create(filepath.Join(p.profile, "stderr"))
	if err != nil {
		return err
	}
	var theirCommands, theirAnswers *os.File
	theirCommands, p.commands, err = os.Pipe()
	if err != nil {
		return err
	}
	defer theirCommands.Close()
	p.answers, theirAnswers, err = os.Pipe()
	if err != nil {
		return err
	}
	defer theirAnswers.Close()

	p.cmd, err = browserCommand(path, p.profile, flags(p.profile, p.options.Show), theirCommands, theirAnswers)
	if err != nil {
		return err
	}
	p.cmd.Stderr = p.log
	// Crash reports would otherwise go to the user's own profile.
	p.cmd.Env = append(os.Environ(), "BREAKPAD_DUMP_LOCATION="+p.profile)
	if err := p.cmd.Start(); err != nil {
		return err
	}
	p.session = session{connection: connect(p.answers, p.commands)}
	go func() {
		p.cmd.Wait()
		kill(p.cmd.Process) // Its helpers may be left.
		close(p.exited)
	}()
	return nil
}

// watch gives up a browser that has frozen, whatever waits for it. It counts ticks and not time, since hawk itself may
// have been suspended.
func (p *process) watch(silence time.Duration) {
	const tick = 250 * time.Millisecond
	var missed atomic.Int64
	for !p.isGone() {
		switch ticks := missed.Add(1); {
		case ticks == 1:
			go func() {
				p.call(context.Background(), "Browser.getVersion", nil, nil)
				missed.Store(0)
			}()
		case time.Duration(ticks)*tick > silence:
			p.giveUp()
		}
		time.Sleep(tick)
	}
}

func (p *process) giveUp() {
	p.silent.Store(true)
	kill(p.cmd.Process)
	p.answers.Close() // A helper that has left the process group may hold the other end.
	<-p.gone
}

// bound limits a command that no page has a part in. A browser that fails it is of no more use.
func (p *process) bound(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeoutCause(ctx, max(p.timeout, minCommandTimeout), errSilent)
	return ctx, func() {
		if context.Cause(ctx) == errSilent {
			p.giveUp()
		}
		cancel()
	}
}

func (p *process) prepare(ctx context.Context) error {
	ctx, cancel := p.bound(ctx)
	defer cancel()
	var created struct{ BrowserContextID string }
	if err := p.call(ctx, "Target.createBrowserContext", nil, &created); err != nil {
		return err
	}
	p.context = created.BrowserContextID
	return p.run(ctx, p.downloads("deny"), p.adoptSharedWorkers())
}

// explainFailedStart words err by what the browser wrote before it ended.
func (p *process) explainFailedStart(path string, err error) error {
	if err != errGone {
		return fmt.Errorf("cannot start the browser %s: %w", path, err)
	}
	written, _ := io.ReadAll(io.NewSectionReader(p.log, 0, 64<<10))
	log := strings.TrimSpace(string(written))
	const advice = "or, if you trust the pages, set HAWK_BROWSER_FLAGS=--no-sandbox"
	switch {
	case strings.Contains(log, "as root without --no-sandbox"):
		return errors.New("the browser's sandbox does not work for root; run hawk as another user " + advice)
	case strings.Contains(log, "Missing X server"):
		return errors.New("the browser has no screen to show a window on; set DISPLAY")
	case strings.Contains(strings.ToLower(log), "sandbox"):
		return errors.New("the browser cannot set up its sandbox; allow user namespaces or install its sandbox " +
			"helper (on Debian: apt install chromium-sandbox) " + advice)
	}
	lastLine := log[strings.LastIndexByte(log, '\n')+1:]
	return fmt.Errorf("the browser %s ended at once: %.300s", path, cmp.Or(lastLine, "is it Chromium, Chrome or Edge?"))
}

// stop ends the browser, and removes its profile.
func (p *process) stop() {
	p.commands.Close()
	select {
	case <-p.exited:
	case <-time.After(min(max(p.timeout, minSilence), exitTimeout)):
		kill(p.cmd.Process)
		<-p.exited
	}
	p.cleanUp()
}

func (p *process) cleanUp() {
	p.commands.Close() // A nil file only gives an error.
	p.answers.Close()
	p.log.Close()
	// The browser's helpers may write to the profile, or hold it open, for a moment more.
	for range 20 {
		if os.RemoveAll(p.profile) == nil {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
}
