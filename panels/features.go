package panels

import (
	"dslist/panels/internal/app"
	"dslist/panels/internal/browse"
	"dslist/panels/internal/datasets"
	"dslist/panels/internal/edit"
	"dslist/panels/internal/members"
	"dslist/panels/internal/pdse"
	"dslist/panels/internal/rescue"
	"dslist/panels/internal/transfer"
	"dslist/panels/internal/xmit"
	"dslist/ui"
)

// features lists everything that the panels are made of, in the order of menus and help.
func features() []app.Feature {
	return []app.Feature{
		coreFeature(), edit.Feature(), rescue.Feature(), pdse.Feature(), xmitFeature(), transfer.Feature(), learnFeature(),
	}
}

func routes() app.Routes {
	return app.Routes{
		Edit: edit.Open, Browse: browse.Open,
		Members: members.Show, DataSets: datasets.Show, Inside: xmit.Inside,
		Menu: func(env *app.Env, start string) ui.Panel { return primaryMenu(env, start) },
	}
}
