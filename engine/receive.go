package engine

import (
	"context"
	"fmt"
	"slices"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/names"
	"dslist/internal/prose"
)

// maxSentDirectory bounds the spare directory blocks that an archive can ask for.
const maxSentDirectory = 10000

// Receive puts a data set from an archive on a volume, as [System.Copy] does. If to has no data set name,
// it keeps the one that it was sent with. An archive that is damaged is refused, unless the members
// that are asked for are whole.
func (s *System) Receive(ctx context.Context, from, to Name, o CopyOptions) (CopyResult, error) {
	l, err := s.locate(from)
	if err != nil {
		return CopyResult{}, err
	}
	if l.archived == nil {
		return CopyResult{}, fault.Errorf(ErrInvalid, "%s is not in an archive", l.Name)
	}
	padded, err := l.archived.Check()
	if err != nil && (len(o.Members) == 0 && from.Member.IsZero() || l.archived.Programs) {
		return CopyResult{}, fmt.Errorf("%s cannot be received: %w", l.volumes[0].path, err)
	}
	if !slices.ContainsFunc(s.usable(), func(v *volume) bool { return v.image != nil }) && s.options.Catalog == "" {
		return CopyResult{}, fault.Errorf(ErrNotMounted, "there is no volume to receive %s onto: name a disk image too when starting dslist", l.Name)
	}
	if to.DataSet.IsZero() {
		to.DataSet = l.Name.DataSet
		if err := names.CheckDataSet(to.DataSet); err != nil {
			return CopyResult{}, fmt.Errorf("%w; give it another name", err)
		}
	}
	if o.Kind != "" && l.Library != (o.Kind == PDS || o.Kind == PDSE) && to.Member.IsZero() && from.Member.IsZero() {
		return CopyResult{}, fault.Errorf(ErrInvalid, "%s has DSORG %s, so it cannot become a data set of type %s", l.Name, l.DSORG, o.Kind)
	}
	result, err := s.Copy(ctx, l.Name.With(from.Member), to, o)
	if err == nil && padded > 0 {
		result.Notes = append(result.Notes, fmt.Sprintf("Filled %s with blanks to the record length.", prose.Count(padded, "short record")))
	}
	return result, err
}
