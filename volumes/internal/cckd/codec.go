package cckd

import (
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/problem"
)

// A stored track is the track image with the first byte of its home address naming the compression
// of everything after that address. Short tracks are left raw, as Hercules leaves them.
const minCompressed = 512

type inflater struct {
	zlib   io.Reader
	buffer [1 << 16]byte
}

var inflaters, deflaters sync.Pool

func unpack(room, stored []byte, slot int) ([]byte, error) {
	method, packed := stored[0], bytes.NewReader(stored[ckd.HomeSize:])
	if method == storedRaw {
		return stored, nil
	}
	in, _ := inflaters.Get().(*inflater)
	if in == nil {
		in = new(inflater)
	}
	defer inflaters.Put(in)
	var r io.Reader
	var err error
	switch method {
	case storedZlib:
		r, err = in.start(packed)
	case storedBzip2:
		r = bzip2.NewReader(packed)
	default:
		return nil, problem.Damagedf("it is stored by an unknown method, %d", method)
	}
	n := copy(in.buffer[:], stored[:ckd.HomeSize])
	for more := 0; err == nil; n += more {
		if n > slot {
			return nil, problem.Damagedf("it expands to more than a track holds")
		}
		more, err = r.Read(in.buffer[n:])
	}
	if !errors.Is(err, io.EOF) {
		return nil, problem.Damagedf("it cannot be expanded: %w", err)
	}
	in.buffer[0] = 0
	return append(room[:0], in.buffer[:n]...), nil
}

func (in *inflater) start(packed io.Reader) (io.Reader, error) {
	if again, ok := in.zlib.(zlib.Resetter); ok {
		return in.zlib, again.Reset(packed, nil)
	}
	r, err := zlib.NewReader(packed)
	if err == nil {
		in.zlib = r
	}
	return r, err
}

func pack(image []byte) []byte {
	if len(image) < minCompressed {
		return image
	}
	out := bytes.NewBuffer(make([]byte, 0, len(image)/4))
	out.WriteByte(storedZlib)
	out.Write(image[1:ckd.HomeSize])
	w, _ := deflaters.Get().(*zlib.Writer)
	if w == nil {
		w = zlib.NewWriter(out)
	}
	defer deflaters.Put(w)
	w.Reset(out)
	if _, err := w.Write(image[ckd.HomeSize:]); err != nil || w.Close() != nil || out.Len() >= len(image) {
		return image
	}
	return out.Bytes()
}
