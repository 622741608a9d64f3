package engine

type pdseLayout struct{ foreignLayout }
