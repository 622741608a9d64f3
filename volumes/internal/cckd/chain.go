package cckd

import (
	"slices"

	"dslist/volumes/internal/ckd"
	"dslist/volumes/internal/disk"
	"dslist/volumes/internal/problem"
)

// Chain is a base image with the shadow files above it. The topmost file takes all writes.
type Chain struct {
	device ckd.Header
	files  []*file
}

// Open reads the headers of a base and its shadow files, lowest first.
func Open(headers []ckd.Header, contents []disk.Section) (*Chain, error) {
	c := &Chain{device: headers[0]}
	for i, h := range headers {
		f, err := openFile(h, contents[i])
		if err != nil {
			return nil, err
		}
		if c.files = append(c.files, f); f.cylinders() != c.Cylinders() {
			return nil, problem.Errorf(problem.ErrNotImage, "%s has %d cylinders, so it is no shadow of %s, which has %d",
				contents[i].Path, f.cylinders(), contents[0].Path, c.Cylinders())
		}
	}
	return c, nil
}

func (c *Chain) top() *file { return c.files[len(c.files)-1] }

// Cylinders implements ckd.Store.
func (c *Chain) Cylinders() int { return c.files[0].cylinders() }

// Opened returns the path of a file that is marked as being written, or "".
func (c *Chain) Opened() string {
	for _, f := range c.files {
		if f.bytes[optionsOffset]&opened != 0 {
			return f.content.Path
		}
	}
	return ""
}

// Fetch implements ckd.Store.
func (c *Chain) Fetch(t ckd.Track) ([]byte, error) {
	for _, f := range slices.Backward(c.files) {
		e, err := f.lookUp(t)
		switch {
		case err != nil:
			return nil, err
		case e.offset == below:
			continue
		case e.offset == 0:
			return nullTrack(c.device.Home(t), f.kindOfNull(e)), nil
		case e.length <= ckd.HomeSize || e.offset < f.dataStart():
			return nil, problem.Damagedf("%s says that it has %d bytes at offset %d", f.content.Path, e.length, e.offset)
		}
		return f.content.Read(e.offset, e.length)
	}
	return nullTrack(c.device.Home(t), c.files[0].nullKind()), nil
}

func nullTrack(home [4]byte, kind int) []byte {
	image := ckd.StartTrack(nil, home)
	id := [5]byte{home[0], home[1], home[2], home[3], 1}
	switch kind {
	case nullEOF:
		image = ckd.AppendRecord(image, id, nil, nil)
	case nullLinux:
		for page := make([]byte, 4096); id[4] <= 12; id[4]++ {
			image = ckd.AppendRecord(image, id, nil, page)
		}
	}
	return ckd.EndTrack(image)
}

// Unpack implements ckd.Store.
func (c *Chain) Unpack(room, stored []byte) ([]byte, error) {
	return unpack(room, stored, c.device.Slot)
}

// Pack implements ckd.Store. Where bzip2 is preferred it uses zlib, which every Hercules reads.
func (c *Chain) Pack(image []byte) []byte {
	if c.top().compression() == storedRaw {
		return image
	}
	return pack(image)
}

// Missing implements ckd.Store.
func (c *Chain) Missing() error {
	for _, f := range c.files {
		if err := f.missing(); err != nil {
			return err
		}
	}
	return nil
}
