//go:build unix

// Bench measures whole dslist processes beside the Hercules utilities, on data that it builds itself.
// It prints the figures of docs/performance.md.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
)

// bench is one run. Its methods end the program on an error: a figure from a failed command would mislead.
type bench struct {
	binary  string
	disk    string // a folder on the disk under test
	memory  string // and one in a memory file system
	members int
	runs    int
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.binary, "binary", "bin/dslist", "the program to measure")
	flag.StringVar(&b.disk, "disk", os.TempDir(), "where to build the images")
	flag.StringVar(&b.memory, "memory", "/dev/shm", "a memory file system")
	flag.IntVar(&b.members, "members", 30_000, "the size of the library")
	flag.IntVar(&b.runs, "runs", 11, "how often to run each command; the median counts")
	flag.Parse()
	b.disk, b.memory = must(os.MkdirTemp(b.disk, "dslist-bench")), must(os.MkdirTemp(b.memory, "dslist-bench"))
	defer func() { check(os.RemoveAll(b.disk)); check(os.RemoveAll(b.memory)) }()

	// A program starts a few milliseconds slower from the file that the linker wrote than from an installed copy.
	installed := filepath.Join(b.disk, "dslist")
	check(os.WriteFile(installed, must(os.ReadFile(b.binary)), 0o755))
	b.binary = installed

	plain, compressed := b.library(false), b.library(true)
	fmt.Printf("A library of %d members; the median of %d runs.\n\n", b.members, b.runs)
	b.commands(plain, compressed)
	fmt.Println()
	b.growth()
	fmt.Println()
	b.screens(plain)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func row(cells ...string) {
	for _, cell := range cells {
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

func heading(cells ...string) {
	row(cells...)
	for range cells {
		fmt.Print("|---")
	}
	fmt.Println("|")
}
