package datasetfs_test

import (
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"dslist/engine"
	"dslist/engine/datasetfs"
	"dslist/internal/enginetest"
	"dslist/internal/fixture"
	"dslist/volumes"
)

func TestConformance(t *testing.T) {
	image, archive := fixture.Copy(t, fixture.IBM001), filepath.Join(t.TempDir(), "vb.xmi")
	one := enginetest.Images(t, image)
	_, err := one.TransmitFile(t.Context(), one.N("TEST.VB"), archive, engine.TransmitOptions{})
	one.Must(err)
	twin := enginetest.NewImage(t, "IBM001", volumes.Device3390, 2, true)
	s := enginetest.Images(t, image, twin, archive)
	s.Must(fstest.TestFS(datasetfs.New(s.System, engine.AsText),
		"IBM001/TEST.SOURCE/NICKNAME", "IBM001/TEST.SEQ", "IBM001/TEST.EMPTY", "IBM001:2", "XMIT01/TEST.VB/RAMP"))
}

func TestFormsAndNames(t *testing.T) {
	s := enginetest.Images(t, fixture.Copy(t, fixture.IBM001))
	const letters = 251 * 252 / 2
	for form, want := range map[engine.Form]int{engine.AsText: letters + 251, engine.AsBinary: letters, engine.AsRDW: letters + 4*251} {
		view := datasetfs.New(s.System, form)
		data, err := fs.ReadFile(view, "IBM001/TEST.SPANNED")
		s.Must(err)
		info, err := fs.Stat(view, "IBM001/TEST.SPANNED")
		s.Must(err)
		if len(data) != want || info.Size() != int64(want) {
			t.Errorf("form %q: read %d bytes of a size of %d, want %d", form, len(data), info.Size(), want)
		}
	}
	for _, path := range []string{"NOVOL", "ibm001", "IBM001/NO.SUCH", "IBM001/test.seq", "IBM001/TEST.SEQ/A", "IBM001/TEST.VB/NONE", "IBM001/TEST.VB(RAMP)", "IBM001/TEST.VB/*"} {
		if _, err := fs.Stat(datasetfs.New(s.System, engine.AsText), path); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s: %v, want that it does not exist", path, err)
		}
	}
}

func TestLongFileSeeksAndLetsGo(t *testing.T) {
	s := enginetest.Images(t, enginetest.NewImage(t, "WORK01", volumes.Device3390, 5, true))
	lines := enginetest.Lines("LONG", 9000)
	s.Alloc("MY.SEQ", engine.Allocation{Format: enginetest.FB80})
	s.Put("MY.SEQ", lines)
	view, want := datasetfs.New(s.System, engine.AsText), strings.Join(lines, "\n")+"\n"

	request, response := httptest.NewRequest(http.MethodGet, "/WORK01/MY.SEQ", nil), httptest.NewRecorder()
	request.Header.Set("Range", "bytes=150000-150099")
	if http.FileServerFS(view).ServeHTTP(response, request); response.Body.String() != want[150000:150100] {
		t.Errorf("the range is %q", response.Body)
	}

	f, err := view.Open("WORK01/MY.SEQ")
	s.Must(err)
	for _, at := range []int{140000, 10, 65530} {
		got := make([]byte, 100)
		_, err := f.(io.Seeker).Seek(int64(at), io.SeekStart)
		s.Must(err)
		if _, err := io.ReadFull(f, got); err != nil || string(got) != want[at:at+100] {
			t.Errorf("at %d: %q, %v", at, got, err)
		}
	}
	s.Must(f.Close())
	s.Done(s.Delete(t.Context(), s.N("MY.SEQ"))) // which a reader that is still open would prevent
}

func TestUnprintableNamesOpen(t *testing.T) {
	s, err := engine.Open(engine.Options{Paths: []string{fixture.Public(t, "smp001.149")}})
	if err != nil {
		t.Fatal(err)
	}
	view := datasetfs.New(s, engine.AsBinary)
	odd, err := fs.Glob(view, "SMP001/SYS1.SMPACDS/X'*")
	if err != nil || len(odd) == 0 {
		t.Fatalf("%d names in hex, %v", len(odd), err)
	}
	_, err = fs.ReadFile(view, odd[len(odd)/2])
	if err := errors.Join(err, s.Close()); err != nil {
		t.Error(err)
	}
}
