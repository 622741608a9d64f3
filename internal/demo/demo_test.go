package demo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/afero"
)

func TestCreateReplacesNothing(t *testing.T) {
	folder := t.TempDir()
	mine := filepath.Join(folder, "work01.cckd")
	if err := os.WriteFile(mine, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := Create(t.Context(), afero.NewOsFs(), folder); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v, want that a file exists", err)
	}
	data, _ := os.ReadFile(mine)
	if files, _ := os.ReadDir(folder); len(files) != 1 || string(data) != "mine" {
		t.Errorf("the folder holds %v, and the file %q", files, data)
	}
}
