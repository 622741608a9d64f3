package extended

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"

	"dslist/engine/internal/block"
	"dslist/engine/internal/field"
)

// In compressed format each of the program's blocks becomes a frame: this header, then the block as a
// DEFLATE stream, or as it is if that is no shorter. Frames run on from one physical block to the next;
// a header is never split.
const frameHeader = 4

var (
	frameStored = field.New("Stored length", 0, 2, field.Number, "Bytes that follow this header")
	frameLength = field.New("Block length", 2, 2, field.Number, "Bytes in the block once it is expanded")
)

// minDeflated is the size below which compressing takes time and gains nothing.
const minDeflated = 64

type deflater struct {
	writer *flate.Writer
	frame  bytes.Buffer
}

// pack returns the frame of a block, valid until the next call.
func (d *deflater) pack(data []byte) (_ []byte, err error) {
	d.frame.Reset()
	d.frame.Write(make([]byte, frameHeader))
	if len(data) >= minDeflated {
		if d.writer == nil {
			if d.writer, err = flate.NewWriter(nil, flate.DefaultCompression); err != nil {
				return nil, err
			}
		}
		d.writer.Reset(&d.frame)
		if _, err = d.writer.Write(data); err == nil {
			err = d.writer.Close()
		}
	}
	if stored := d.frame.Len() - frameHeader; stored == 0 || stored >= len(data) {
		d.frame.Truncate(frameHeader)
		d.frame.Write(data)
	}
	frame := d.frame.Bytes()
	frameStored.SetInt(frame, len(frame)-frameHeader)
	frameLength.SetInt(frame, len(data))
	return frame, err
}

type inflater struct {
	reader io.ReadCloser
	block  []byte
}

var errFrame = errors.New("it holds compressed data that cannot be expanded")

// unpack returns the block of a whole frame, valid until the next call.
func (in *inflater) unpack(frame []byte) ([]byte, error) {
	length, stored := frameLength.Int(frame), frame[frameHeader:]
	switch {
	case length == 0 || length > block.MaxSize || len(stored) > length:
		return nil, errFrame
	case len(stored) == length:
		return stored, nil
	}
	if resetter, ok := in.reader.(flate.Resetter); !ok || resetter.Reset(bytes.NewReader(stored), nil) != nil {
		in.reader = flate.NewReader(bytes.NewReader(stored))
	}
	in.block = slices.Grow(in.block[:0], length)[:length]
	if _, err := io.ReadFull(in.reader, in.block); err != nil {
		return nil, errFrame
	}
	return in.block, nil
}
