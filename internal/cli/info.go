package cli

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"dslist/engine"
)

func (a *app) infoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "info DSN",
		Short: "Describe a data set",
		Long:  "Show a data set's format, space, dates and extents, and a library's directory and dead space.",
		Example: `  dslist info SYS1.PARMLIB
  dslist -i work01.3390 info TEST.SOURCE --json`,
		RunE: a.named(a.info),
	}
}

func (a *app) info(ctx context.Context, s *engine.System, n engine.Name, _ []string) error {
	info, err := s.Info(ctx, n)
	if err != nil {
		return err
	}
	if !n.Member.IsZero() {
		if _, err := s.Member(n); err != nil {
			return err
		}
	}
	if a.json {
		return a.printInfoJSON(s, info)
	}
	a.say("%s", spell(s, info.Name))
	var groups []string
	width := 0
	for _, f := range info.Facts {
		if width = max(width, len(f.Label)); !slices.Contains(groups, f.Group) {
			groups = append(groups, f.Group)
		}
	}
	for _, group := range groups {
		a.say("")
		a.say("%s", group)
		for _, f := range info.Facts {
			if f.Group == group {
				a.say("  %s%s  %s", f.Label, strings.Repeat(" ", width-len(f.Label)), f.Text)
			}
		}
	}
	if archive, err := s.DescribeArchive(info.Name.Volume); err == nil && len(archive.Message) > 0 {
		a.say("")
		a.showMessage(archive)
	}
	return nil
}

// printInfoJSON prints one object: the facts, and over them what ls gives.
func (a *app) printInfoJSON(s *engine.System, info engine.Info) error {
	object := map[string]any{}
	for _, f := range info.Facts {
		if object[f.Key] = f.Text; f.Numeric {
			object[f.Key] = f.Number
		}
	}
	object["system_determined"] = info.Derived
	for key, date := range map[string]time.Time{"created": info.Created, "referred": info.Referred, "expires": info.Expires} {
		if object[key] = nil; !date.IsZero() {
			object[key] = date.Format(time.DateOnly)
		}
	}
	listed, err := json.Marshal(describeDataSet(s, info.DataSet))
	if err == nil {
		err = json.Unmarshal(listed, &object)
	}
	if err != nil {
		return err
	}
	return a.printJSON(object)
}
