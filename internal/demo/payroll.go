package demo

import (
	"fmt"
	"strings"

	"dslist/engine"
)

const source = "PAYROLL.COBOL"

func (s *shop) addPayroll() {
	cards := s.format("FB", 80, 3120)
	s.SetUser("PAYDEV1")
	s.library("PAYROLL.COPYLIB", "PAY001", cards, 3)
	s.library("PAYROLL.JCL", "PAY001", cards, 3)
	s.library(source, "PAY001", cards, 6)
	s.changed(s.Delete(s.ctx, s.name(source+"(BONUS)")))
	s.rework("PAYREP", 8)
	s.SetUser("PAYDEV2")
	s.rework("PAYUPD", 36)
	s.changed(s.Alias(s.ctx, s.name(source+"(PAYUPD)"), s.name(source+"(PAYROLL)").Member))

	s.sequential("PAYROLL.MASTER", s.format("FB", 80, 0), masterFile())
	s.sequential("PAYROLL.CARDS", cards, timeCards())
	s.sequential("PAYROLL.REPORT", s.format("FBA", 133, 0), register())
}

// rework saves a member again and again, a line longer each time, which leaves dead copies behind.
func (s *shop) rework(member string, saves int) {
	lines := strings.SplitAfter(s.text(source, member), "\n")
	for missing := saves - 1; missing >= 0 && s.err == nil; missing-- {
		s.write(source+"("+member+")", strings.Join(lines[:len(lines)-1-missing], ""))
	}
}

func (s *shop) sequential(name string, f engine.Format, text string) {
	s.allocate(name, "PAY001", engine.Allocation{Format: f, Space: engine.Space{Primary: 2, Secondary: 2}})
	s.write(name, text)
}

// employee is a record of the master file. Money is in cents, and hours in tenths.
type employee struct {
	number, department      string
	rate, gross, tax, hours int
}

func employees() []employee {
	departments := []string{"ACCOUNTS", "ASSEMBLY", "DESPATCH", "ASSEMBLY", "SALES", "STORES", "TOOL ROOM"}
	all := make([]employee, 400)
	for i := range all {
		rate, hours := 1150+i*137%1400, 350+i*35%130
		gross := rate * hours / 10 * 26
		all[i] = employee{fmt.Sprintf("%06d", 100010+i*10), departments[i*3%len(departments)], rate, gross, (gross - 26*12000) / 5, hours}
	}
	return all
}

func eachEmployee(line func(i int, e employee) string) string {
	var text strings.Builder
	for i, e := range employees() {
		text.WriteString(line(i, e) + "\n")
	}
	return text.String()
}

func masterFile() string {
	return eachEmployee(func(_ int, e employee) string {
		return fmt.Sprintf("%s%-12s%05d%09d%09d", e.number, e.department, e.rate, e.gross, e.tax)
	})
}

func timeCards() string {
	return eachEmployee(func(_ int, e employee) string { return fmt.Sprintf("%s27%04d", e.number, e.hours) })
}

// register is a listing with ASA control characters, and wider than a screen.
func register() string {
	const perPage, columns = 50, "%-10s%-14s%12s%18s%18s%18s"
	money := func(cents int) string { return fmt.Sprintf("%d.%02d", cents/100, cents%100) }
	return eachEmployee(func(i int, e employee) string {
		line := " " + fmt.Sprintf(columns, e.number, e.department, money(e.rate), money(e.gross), money(e.tax), money(e.gross-e.tax))
		if i%perPage != 0 {
			return line
		}
		return fmt.Sprintf("1%-83sPAGE %2d\n0"+columns+"\n%s", "PAYROLL REGISTER, YEAR TO DATE", i/perPage+1,
			"EMPLOYEE", "DEPARTMENT", "RATE", "GROSS", "TAX", "NET", line)
	})
}
