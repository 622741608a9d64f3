// Dslist lists, browses, edits, compresses and rescues the data sets on Hercules disk images.
package main

import (
	"os"

	"dslist/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
