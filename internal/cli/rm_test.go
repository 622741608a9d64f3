package cli

import (
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"dslist/engine"
	"dslist/internal/enginetest"
	"dslist/volumes"
)

func TestAnUnexpiredDataSetIsDeletedOnlyWithPurge(t *testing.T) {
	path := enginetest.NewImage(t, "WORK01", volumes.Device3330, 2, false)
	s := enginetest.Images(t, path)
	s.Alloc("KEPT", engine.Allocation{Space: engine.Space{Primary: 1}})
	image, err := os.ReadFile(path)
	s.Must(err)
	name := s.N("KEPT").DataSet
	image[bytes.Index(image, name[:])+56] = 250 // DS1EXPDT, in years from 1900
	s.Must(os.WriteFile(path, image, 0o644))
	var stderr strings.Builder
	if code := Main([]string{"-i", path, "rm", "KEPT"}, nil, io.Discard, &stderr); code != exitFailure || !strings.Contains(stderr.String(), "2150-01-01; --purge") {
		t.Errorf("exit code %d, and %q", code, &stderr)
	}
	if code := Main([]string{"-i", path, "rm", "KEPT", "--purge"}, nil, io.Discard, &stderr); code != exitOK {
		t.Errorf("exit code %d, and %q", code, &stderr)
	}
}
