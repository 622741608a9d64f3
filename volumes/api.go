package volumes

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/afero"
)

var (
	ErrReadOnly      = errors.New("read-only")
	ErrDamaged       = errors.New("damaged")
	ErrNotImage      = errors.New("not a CKD image")
	ErrNothingToUndo = errors.New("nothing to undo")
)

type Options struct {
	ReadOnly, Force bool
	Shadow          string
	NewShadow       bool
}
type Image struct{}
type Tx struct{}
type Change struct{}
type Lock struct{}
type LockMode uint8
type Kind uint8
type Holder struct {
	PID           int
	User, Command string
}
type BusyError struct{ Holders []Holder }
type Counts struct{ TracksRead, TracksWritten int64 }

// Past names the change that Undo would take back.
type Past struct {
	Label string
	Time  time.Time
}

const (
	Shared LockMode = iota
	Exclusive
)
const (
	KindOther Kind = iota
	KindImage
	KindPart
	KindUnusable
)

func Open(afero.Fs, string, Options) (*Image, error)            { return nil, errors.ErrUnsupported }
func Create(afero.Fs, string, Geometry, bool, [][]Record) error { return errors.ErrUnsupported }
func Sniff(afero.Fs, string) Kind                               { return 0 }
func Update(context.Context, string, []*Image, func(*Change) error) error {
	return errors.ErrUnsupported
}
func (*Image) Close() error                               { return nil }
func (*Image) Path() string                               { return "" }
func (*Image) Geometry() Geometry                         { return Geometry{} }
func (*Image) Format() string                             { return "" }
func (*Image) Writable() error                            { return nil }
func (*Image) Notes() []string                            { return nil }
func (*Image) Counts() Counts                             { return Counts{} }
func (*Image) View(func(*Tx) error) error                 { return nil }
func (*Image) Lock(string, LockMode) (*Lock, error)       { return nil, nil }
func (*Image) Holders(string) []Holder                    { return nil }
func (*Image) LastChange() (Past, error)                  { return Past{}, nil }
func (*Image) Undo(context.Context) error                 { return nil }
func (*Change) Tx(*Image) *Tx                             { return nil }
func (*Change) WriteFile(afero.Fs, string, []byte) error  { return nil }
func (*Change) ReadFile(afero.Fs, string) ([]byte, error) { return nil, nil }
func (*Tx) Geometry() Geometry                            { return Geometry{} }
func (*Tx) Read(TrackNumber) ([]Record, error)            { return nil, nil }
func (*Tx) ReadMany(TrackNumber, int) ([][]Record, error) { return nil, nil }
func (*Tx) Write(TrackNumber, []Record) error             { return nil }
func (*Tx) Barrier()                                      {}
func (*Tx) Check() []string                               { return nil }
func (*Lock) Release()                                    {}
func (Holder) String() string                             { return "" }
func (*BusyError) Error() string                          { return "" }
