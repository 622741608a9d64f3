package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/settings"
	"dslist/ui"
)

// features lists everything that the panels are made of, in the order of menus and help.
func features() []app.Feature {
	return []app.Feature{
		coreFeature(), editorFeature(), rescueFeature(), pdseFeature(), dfsmsFeature(), xmitFeature(), hostFeature(), teachFeature(),
	}
}

func routes() app.Routes {
	return app.Routes{
		Edit: editRoute, Browse: browseRoute,
		Menu: func(env *app.Env, start string) ui.Panel { return primaryMenu(env, start) },
	}
}

func coreFeature() app.Feature {
	return app.Feature{Options: []app.Option{{Key: "0", Name: "Settings", Help: "Code page, user id, confirmations, colours and keys", Run: settings.Show}}}
}
