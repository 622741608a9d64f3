package block

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/afero"
)

const spoolMemory = 8 << 20

// Spool keeps a stream of unkeyed blocks until it has ended, in memory or else in a temporary file,
// so that a slow source does not keep a volume's other writers waiting.
type Spool struct {
	fs      afero.Fs
	file    afero.File
	spilled int64
	buffer  []byte // each block follows its 2-byte length
	block   []byte
}

// NewSpool returns an empty spool that spills into the temporary folder of fs.
func NewSpool(fs afero.Fs) *Spool { return &Spool{fs: fs} }

// Fill replaces the spool's content with blocks.
func (s *Spool) Fill(blocks Seq) error {
	s.buffer, s.spilled = s.buffer[:0], 0
	for b, err := range blocks {
		if err != nil {
			return err
		}
		s.buffer = append(binary.BigEndian.AppendUint16(s.buffer, uint16(len(b.Data))), b.Data...)
		if len(s.buffer) >= spoolMemory {
			if err := s.spill(); err != nil {
				return fmt.Errorf("keep the input in a temporary file: %w", err)
			}
		}
	}
	return nil
}

func (s *Spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = afero.TempFile(s.fs, "", "dslist-spool-"); err != nil {
			return err
		}
	}
	_, err = s.file.WriteAt(s.buffer, s.spilled)
	s.spilled += int64(len(s.buffer))
	s.buffer = s.buffer[:0]
	return err
}

// All streams the spool's content.
func (s *Spool) All() Seq {
	return func(yield func(Block, error) bool) {
		var in io.Reader = bytes.NewReader(s.buffer)
		if s.spilled > 0 {
			in = bufio.NewReaderSize(io.MultiReader(io.NewSectionReader(s.file, 0, s.spilled), in), 1<<20)
		}
		if s.block == nil {
			s.block = make([]byte, 1<<16)
		}
		for {
			_, err := io.ReadFull(in, s.block[:2])
			if errors.Is(err, io.EOF) {
				return
			}
			data := s.block[:binary.BigEndian.Uint16(s.block)]
			if err == nil {
				_, err = io.ReadFull(in, data)
			}
			if !yield(Block{Data: data}, err) || err != nil {
				return
			}
		}
	}
}

// Close removes the temporary file. A failure there harms nothing, so it is not reported.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = s.fs.Remove(s.file.Name())
	}
}
