package panels

import (
	"strings"

	"dslist/engine"
	"dslist/panels/internal/app"
	"dslist/panels/internal/datasets"
	"dslist/panels/internal/info"
	"dslist/panels/internal/settings"
	"dslist/panels/internal/utility"
	"dslist/ui"
)

// coreFeature has the numbered options, and the commands and pull-downs that lead to them.
func coreFeature() app.Feature {
	utilities := []app.Option{
		{Key: "2", Name: "Data Set", Help: "Allocate, rename, delete, catalog or describe a data set", Run: utility.DataSet},
		{Key: "3", Name: "Move/Copy", Help: "Move or copy members or data sets", Run: utility.MoveCopy},
		{Key: "4", Name: "Dslist", Help: "List data sets and work with them, or summarise a VTOC", Run: datasets.Entry},
		{Key: "14", Name: "Search-For", Help: "Search data sets for a string", Run: utility.SearchFor},
	}
	f := app.Feature{
		Commands: coreCommands(),
		Options: []app.Option{
			{Key: "0", Name: "Settings", Help: "Code page, user id, confirmations, colours and keys", Run: settings.Show},
			{Key: "1", Name: "View", Help: "View or browse a data set", Run: utility.ViewEntry},
			{Key: "2", Name: "Edit", Help: "Create or change source data", Run: utility.EditEntry},
			{Key: "3", Name: "Utilities", Help: "A menu of the next four", Run: func(s *ui.Screen, env *app.Env) error {
				s.Show(&menu{env: env, title: "Utility Selection Panel", options: utilities})
				return nil
			}},
		},
	}
	for _, item := range [][2]string{
		{"Settings", "SETTINGS"}, {"Key assignments", "KEYS"}, {"Code page", "CODEPAGE"}, {"Volumes", "VOLUMES"},
		{"View", "=1"}, {"Edit", "=2"}, {"Primary menu", "RETURN"}, {"Exit", "QUIT"},
	} {
		f.Items = append(f.Items, app.Item{Menu: "Menu", Label: item[0], Command: item[1]})
	}
	for _, o := range utilities {
		o.Key = "3." + o.Key
		f.Options = append(f.Options, o)
		f.Items = append(f.Items, app.Item{Menu: "Utilities", Label: o.Name, Command: "=" + o.Key})
	}
	return f
}

func coreCommands() []app.Command {
	bare := func(show func(*ui.Screen, *app.Env) error) func(*ui.Screen, *app.Env, string) error {
		return func(s *ui.Screen, env *app.Env, _ string) error { return show(s, env) }
	}
	return []app.Command{
		{Doc: app.Doc{Name: "DSLIST", Example: "DSLIST SYS1", Help: "Lists the data sets under a level, or all of them."},
			Run: func(s *ui.Screen, env *app.Env, level string) error {
				return datasets.Show(s, env, engine.Query{Level: strings.Trim(level, "'")})
			}},
		{Doc: app.Doc{Name: "VOLUMES", Short: []string{"VOLS"}, Help: "Lists the volumes, and why any is read-only or did not open."}, Run: bare(info.Volumes)},
		{Doc: app.Doc{Name: "VTOC", Example: "VTOC WORK01", Help: "Shows a volume's VTOC summary."}, Run: info.VTOC},
		{Doc: app.Doc{Name: "CODEPAGE", Short: []string{"CP"}, Example: "CP 1047", Help: "Switches the code page, or offers a choice."}, Run: settings.CodePage},
		{Doc: app.Doc{Name: "SETTINGS", Help: "Changes the settings."}, Run: bare(settings.Show)},
		{Doc: app.Doc{Name: "KEYS", Help: "Changes what the function keys do."}, Run: bare(settings.Keys)},
	}
}
