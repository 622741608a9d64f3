package datasetfs_test

import (
	"fmt"
	"io/fs"
	"log"
	"strings"

	"dslist/engine"
	"dslist/engine/datasetfs"
)

func Example() {
	system, err := engine.Open(engine.Options{Paths: []string{"../../internal/fixture/testdata/ibm001-compressed.cckd"}, ReadOnly: true})
	if err != nil {
		log.Fatal(err)
	}
	volumes := datasetfs.New(system, engine.AsText)

	modules, err := fs.Glob(volumes, "*/TEST.LOAD/OV*")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(modules)

	text, err := fs.ReadFile(volumes, "IBM001/TEST.VB/RAMP")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(string(text), "\n")[:4])

	if err := system.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [IBM001/TEST.LOAD/OVLY IBM001/TEST.LOAD/OVLYTOO]
	// [A AB ABC ABCD]
}
