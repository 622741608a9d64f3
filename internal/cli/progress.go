package cli

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	meterDelay    = 500 * time.Millisecond // quick work shows nothing
	meterInterval = 100 * time.Millisecond
	meterWidth    = 30
)

// meter shows on one line of a terminal how far long work is. A nil meter shows nothing.
type meter struct {
	to          io.Writer
	label       string
	done, total atomic.Int64

	mu      sync.Mutex
	timer   *time.Timer
	drawn   int // columns
	stopped bool
}

func newMeter(to io.Writer, label string) *meter {
	m := &meter{to: to, label: label}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.timer = time.AfterFunc(meterDelay, m.draw)
	return m
}

func (m *meter) report(done, total int64) {
	m.done.Store(done)
	m.total.Store(total)
}

func (m *meter) draw() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stopped {
		return
	}
	m.timer.Reset(meterInterval)
	done, total := m.done.Load(), m.total.Load()
	if done <= 0 {
		return
	}
	line := fmt.Sprintf("%s %d", m.label, done)
	if total > 0 {
		done = min(done, total)
		line = fmt.Sprintf("%s [%-*s] %3d%%", m.label, meterWidth, strings.Repeat("#", int(done*meterWidth/total)), 100*done/total)
	}
	m.drawn = max(m.drawn, len(line))
	_, _ = fmt.Fprintf(m.to, "\r%-*s", m.drawn, line)
}

// clear makes room for a line of text.
func (m *meter) clear() { m.erase(false) }

// stop clears the meter for good.
func (m *meter) stop() { m.erase(true) }

func (m *meter) erase(stop bool) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn > 0 {
		_, _ = fmt.Fprintf(m.to, "\r%*s\r", m.drawn, "")
	}
	m.drawn, m.stopped = 0, m.stopped || stop
}
