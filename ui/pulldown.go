package ui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (s *Screen) menus(f Frame) []Menu {
	common := s.session.config.Menus
	first := min(1, len(common))
	help := Menu{Name: "Help", Items: []Item{{"This panel", "HELP PANEL"}, {"Keys and commands for every panel", "HELP KEYS"}}}
	return slices.Concat(common[:first], f.Menus, common[first:], []Menu{help})
}

func (s *Screen) actions(name string) error {
	f := s.top().frame()
	if f.Width > 0 {
		return notActive("ACTIONS")
	}
	p := &pulldown{menus: s.menus(f)}
	i := slices.IndexFunc(p.menus, func(m Menu) bool { return strings.HasPrefix(strings.ToUpper(m.Name), strings.ToUpper(name)) })
	if i < 0 {
		return Fail("No such pull-down", fmt.Sprintf("The action bar has no choice named %s.", name))
	}
	p.open(i)
	s.notice = notice{}
	s.Show(p)
	if s.Focus(nil); p.chosen != "" {
		s.Enter(p.chosen)
	}
	return nil
}

// pulldown is an open menu of the action bar.
type pulldown struct {
	menus      []Menu
	menu, item int
	col        int
	chosen     string
}

func (p *pulldown) open(menu int) {
	p.menu, p.item, p.col = (menu+len(p.menus))%len(p.menus), 0, 1
	for _, m := range p.menus[:p.menu] {
		p.col += length(m.Name) + 2
	}
}

func (p *pulldown) Frame() Frame {
	items := p.menus[p.menu].Items
	f := Frame{Title: p.menus[p.menu].Name, Height: len(items), Width: 1,
		About: "Type the number of a choice, or move to it with the arrows and press Enter.",
		Other: func(s *Screen, text string) error {
			n, err := strconv.Atoi(text)
			if err != nil || n < 1 || n > len(items) {
				return notActive(text)
			}
			p.chosen = items[n-1].Command
			return s.end("")
		}}
	for _, item := range items {
		f.Width = max(f.Width, length(item.Label)+6)
	}
	return f
}

func (p *pulldown) Draw(c *Canvas) {
	for i, item := range p.menus[p.menu].Items {
		style := White
		if i == p.item {
			style |= Reverse
		}
		c.Button(i, 0, style, fmt.Sprintf("%2d. %-*s", i+1, c.width-4, item.Label), strconv.Itoa(i+1))
	}
	c.MoveCursor(p.item, 1)
}

// take handles the keys that steer a pull-down, and reports whether in was one.
func (p *pulldown) take(s *Screen, in input) bool {
	count := max(1, len(p.menus[p.menu].Items))
	switch in.name {
	case "left", "shift+tab":
		p.open(p.menu - 1)
	case "right", "tab":
		p.open(p.menu + 1)
	case "up":
		p.item = (p.item + count - 1) % count
	case "down":
		p.item = (p.item + 1) % count
	case "text":
		if n, err := strconv.Atoi(in.text); err == nil && n >= 1 && n <= count {
			p.item = n - 1
		}
	case "click":
		if _, ok := s.buttonAt(in.at); ok {
			return false
		}
		s.Close()
	default:
		return false
	}
	return true
}
