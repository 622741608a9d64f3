package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/datasets"
	"dslist/panels/internal/members"
	"dslist/panels/internal/xmit"
	"dslist/ui"
)

// features lists everything that the panels are made of, in the order of menus and help.
func features() []app.Feature {
	return []app.Feature{
		coreFeature(), editorFeature(), rescueFeature(), pdseFeature(), xmitFeature(), hostFeature(), teachFeature(),
	}
}

func routes() app.Routes {
	return app.Routes{
		Edit: editRoute, Browse: browseRoute,
		Members: members.Show, DataSets: datasets.Show, Inside: xmit.Inside,
		Menu: func(env *app.Env, start string) ui.Panel { return primaryMenu(env, start) },
	}
}
