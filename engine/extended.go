package engine

type extendedLayout struct{ foreignLayout }
