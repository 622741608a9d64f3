package datasets

import (
	"strconv"
	"time"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/listing"
)

// row is a data set in the list.
type row struct {
	engine.DataSet
	mark     string // what was last done to it
	gone     bool   // it is no longer there, and stays until REFRESH
	excluded bool
	hides    int // for the first of a run of excluded rows, the length of the run
}

type column = listing.Column[*row]

// view is a choice of columns, with more for a wide terminal.
type view struct{ name, command, columns, extra string }

// secondLine is what the Total view shows beneath each name.
const secondLine = "TRACKS USED XT DEVICE DSORG RECFM LRECL BLKSZ CREATED REFERRED"

func views() []view {
	return []view{
		{"Volume", "VV", "MESSAGE VOLUME", "TRACKS USED XT DSORG RECFM LRECL BLKSZ DEVICE REFERRED"},
		{"Space", "VS", "TRACKS USED XT", "DEVICE VOLUME CREATED REFERRED MESSAGE"},
		{"Attrib", "VA", "DSORG RECFM LRECL BLKSZ", "VOLUME CREATED EXPIRES MESSAGE"},
		{"Total", "VT", "MESSAGE VOLUME", "CATALOG"},
	}
}

func columns(env *app.Env) listing.Columns[*row] {
	return listing.Columns[*row]{
		{Names: []string{"NAME"}, Heading: "Name", Width: nameWidth,
			Text:  func(r *row) string { return r.Name.DataSet.Display(env.CodePage(r.DataSet)) },
			Bytes: func(r *row) string { return string(r.Name.DataSet[:]) }},
		text("Message", 16, (*row).message, "MESSAGE", "MSG"),
		text("Volume", 8, (*row).volume, "VOLUME", "VOL"),
		space("Tracks", 8, func(r *row) int { return r.Tracks }, "TRACKS"),
		space("%Used", 5, func(r *row) int { return r.UsedPercent }, "USED", "%USED", "%"),
		space("XT", 5, func(r *row) int { return r.Extents }, "XT", "EXTENTS"),
		text("Device", 6, func(r *row) string { return when(r.Device != 0, r.Device.String()) }, "DEVICE"),
		text("Dsorg", 5, func(r *row) string { return r.DSORG }, "DSORG"),
		text("Recfm", 5, func(r *row) string { return when(r.RECFM != 0, r.RECFM.String()) }, "RECFM"),
		number("Lrecl", 5, func(r *row) int { return r.LRECL }, "LRECL"),
		number("Blksz", 5, func(r *row) int { return r.BlockSize }, "BLKSZ", "BLKSIZE"),
		date("Created", func(r *row) time.Time { return r.Created }, "CREATED", "CRE"),
		date("Expires", func(r *row) time.Time { return r.Expires }, "EXPIRES", "EXP"),
		date("Referred", func(r *row) time.Time { return r.Referred }, "REFERRED", "REF"),
		text("Catalog", 7, func(r *row) string { return when(r.Cataloged, "YES") }, "CATALOG"),
	}
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (r *row) message() string {
	if r.mark == "" && r.Problem != nil {
		return "*" + map[bool]string{true: "Not mounted", false: "Problem; see I"}[r.Device == 0 && len(r.Volumes) > 0]
	}
	return r.mark
}

func (r *row) volume() string {
	switch {
	case r.Kind == engine.Host:
		return "*HOST*"
	case r.Name.Volume != "":
		return r.Name.Volume + when(len(r.Volumes) > 1, "+")
	case len(r.Volumes) > 0:
		return r.Volumes[0] + when(len(r.Volumes) > 1, "+")
	}
	return ""
}

func text(heading string, width int, get func(*row) string, names ...string) column {
	return column{Names: names, Heading: heading, Width: width, Text: get}
}

func number(heading string, width int, get func(*row) int, names ...string) column {
	return column{Names: names, Heading: heading, Width: width, Right: true, Falling: true,
		Number: func(r *row) int64 { return int64(get(r)) },
		Text: func(r *row) string {
			if get(r) < 0 {
				return "?"
			}
			return strconv.Itoa(get(r))
		}}
}

// space is a number that only data sets on a disk have.
func space(heading string, width int, get func(*row) int, names ...string) column {
	c := number(heading, width, get, names...)
	figure := c.Text
	c.Text = func(r *row) string { return when(r.Device != 0, figure(r)) }
	return c
}

func date(heading string, get func(*row) time.Time, names ...string) column {
	never := time.Date(1999, time.December, 31, 0, 0, 0, 0, time.UTC) // 99365 and 99366 are MVS's "keep for ever"
	return column{Names: names, Heading: heading, Width: 10, Falling: true, Text: func(r *row) string {
		switch t := get(r); {
		case t.IsZero():
			return "***None***"
		case heading == "Expires" && !t.Before(never) && t.Sub(never) <= 24*time.Hour:
			return "***Perm***"
		}
		return get(r).Format("2006/01/02")
	}}
}
