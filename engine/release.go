package engine

import (
	"context"
	"errors"

	"dslist/engine/internal/vtoc"
)

// releaser is a library or store on tracks, which can give back those that it does not use.
type releaser interface {
	Release(u *vtoc.Update) error
}

// Release frees the tracks past the end of a data set's data, and returns how many.
func (s *System) Release(ctx context.Context, n Name) (freed int, _ Notes, _ error) {
	l, held, err := s.openToChange(ctx, n, using(), writing())
	if err != nil {
		return 0, nil, err
	}
	defer held.release()
	contents, ok := contentsAs[releaser](l)
	if !ok {
		return 0, Notes{l.Name.String() + " is not on a volume, so it has no space to release."}, nil
	}
	notes, err := s.update(ctx, "release the free space of "+l.Name.String(), l.volumes, func(c *change) error {
		count := func(sign int) error {
			return c.eachPart(l, func(d *vtoc.DataSet) error {
				freed += sign * d.Extents().Tracks()
				return nil
			})
		}
		return errors.Join(count(1), contents.Release(c.Update), count(-1))
	})
	return freed, notes, err
}
