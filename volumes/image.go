package volumes

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/spf13/afero"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/problem"
)

// Options says how to open an image.
type Options struct {
	ReadOnly bool
	// Force writes to an image that seems to be in use, and reads what there is of one that is cut off.
	Force bool
	// Shadow is the template of the shadow files' names, as in Hercules's sf= option.
	Shadow string
	// NewShadow starts another shadow file. Without a template it is NAME_1.shadow, beside the image.
	NewShadow bool
}

// Image is a volume: one file, the parts of a split image, or a base with its shadow files.
// It keeps no file open and nothing cached between uses, and is safe for concurrent use.
type Image struct {
	fs       afero.Fs
	path     string
	options  Options
	geometry Geometry

	mu     sync.Mutex
	top    string // the file that carries the locks and names the journal, as last seen
	format string
	notes  []string
	crash  examined
}

// Open opens an image, which it knows by its content. It takes back a change that was interrupted;
// where it may not write, it reads the image as if it had.
//
// Other processes and programs are only taken into account on afero's OsFs.
func Open(fs afero.Fs, path string, o Options) (*Image, error) {
	if o.NewShadow && o.Shadow == "" {
		o.Shadow = defaultTemplate(path)
	}
	img := &Image{fs: fs, path: path, options: o}
	if err := img.View(img.learn); err != nil {
		return nil, err
	}
	img.removeSpill()
	if o.NewShadow {
		if err := img.addShadow(); err != nil {
			return nil, err
		}
	}
	return img, nil
}

func (img *Image) learn(tx *Tx) error {
	h := tx.files.headers[0]
	i := slices.IndexFunc(Devices(), func(d Device) bool { return byte(d) == h.DeviceByte })
	if i < 0 {
		return problem.Errorf(ErrNotImage, "%s is a CKD image of a device that dslist does not know, whose type ends in %02X", img.path, h.DeviceByte)
	}
	img.geometry = Geometry{Devices()[i], tx.store.Cylinders(), h.Heads}
	err := tx.store.Missing()
	if err != nil && !img.options.Force {
		return fmt.Errorf("%w; fetch it again, or read what there is with --force", err)
	} else if err != nil {
		img.note(err.Error() + ".")
	}
	return nil
}

// Close ends the use of the image. Locks stay until they are released.
func (img *Image) Close() error { return nil }

// Path is the name that the image was opened by.
func (img *Image) Path() string { return img.path }

// Geometry is the shape of the volume.
func (img *Image) Geometry() Geometry { return img.geometry }

// Format says in a few words what kind of image it is.
func (img *Image) Format() string {
	img.mu.Lock()
	defer img.mu.Unlock()
	return img.format
}

// Notes returns what the user should know: an interrupted change, or a shadow file that is not being read.
func (img *Image) Notes() []string {
	img.mu.Lock()
	notes := slices.Clone(img.notes)
	img.mu.Unlock()
	_ = img.withFiles(func(f *files) error { // An image that has gone will say so when it is used.
		if shadow := img.unlistedShadow(f, false); shadow != "" {
			notes = append(notes, img.shadowWarning(shadow)+".")
		}
		return nil
	})
	return notes
}

func (img *Image) note(text string) {
	img.mu.Lock()
	defer img.mu.Unlock()
	if !slices.Contains(img.notes, text) {
		img.notes = append(img.notes, text)
	}
}

func (img *Image) topPath() string {
	img.mu.Lock()
	defer img.mu.Unlock()
	return img.top
}

// withFiles opens the image's files as they are now, without locks.
func (img *Image) withFiles(fn func(*files) error) error {
	f, err := img.openFiles()
	if err != nil {
		return err
	}
	defer f.close()
	return fn(f)
}

// sameShape refuses files that have been replaced by those of another volume.
func (img *Image) sameShape(h ckd.Header, cylinders int) error {
	g := img.geometry
	if g != (Geometry{}) && (byte(g.Device) != h.DeviceByte || g.Heads != h.Heads || g.Cylinders != cylinders) {
		return errors.New(img.path + " has changed its size or device type since it was opened: open it again")
	}
	return nil
}
