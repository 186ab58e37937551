package crawl

import (
	"fmt"
	"strings"
	"sync"

	"hawk/internal/input/web"
	"hawk/internal/lang/diag"
)

// Skips counts the links that were left alone, for one warning at the end.
type Skips struct {
	mu      sync.Mutex
	reasons [web.Reasons]struct {
		count int
		first string
	}
}

// Add may be called on any goroutine.
func (s *Skips) Add(skip *web.Skip) {
	s.mu.Lock()
	defer s.mu.Unlock()
	reason := &s.reasons[skip.Reason]
	reason.count++
	if reason.count == 1 {
		reason.first = skip.Example
	}
}

// Count is the number of links that were skipped for a reason.
func (s *Skips) Count(reason web.Reason) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reasons[reason].count
}

// Summary is "" if there is nothing to tell.
func (s *Skips) Summary() string {
	wording := [web.Reasons]string{
		web.OtherHost:   "%d to other hosts (first %.200s; add hosts with --allow-host)",
		web.Forbidden:   "%d that robots.txt forbids (first %.200s; see --ignore-robots)",
		web.NoRobots:    "%d for want of a readable robots.txt (%.400s; see --ignore-robots)",
		web.NotPage:     "%d to files that are not pages (first %.200s)",
		web.OtherFolder: "%d outside the start file's folder (first %.200s)",
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	var parts []string
	total := 0
	for i, reason := range s.reasons {
		if reason.count > 0 && wording[i] != "" {
			total += reason.count
			parts = append(parts, fmt.Sprintf(wording[i], reason.count, reason.first))
		}
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("skipped %s: %s", diag.Count(total, "link"), strings.Join(parts, ", "))
}
