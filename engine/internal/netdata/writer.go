package netdata

import (
	"bufio"
	"io"

	"dslist/engine/internal/record"
)

// Write writes a transmission. data has the records of each of the header's files, without descriptors.
func Write(out io.Writer, h Header, data ...record.Seq) error {
	w := segmentWriter{out: bufio.NewWriterSize(out, 1<<16)}
	controls := []control{h.encode()}
	for i, f := range h.Files {
		controls = append(controls, f.encode(i+1)...)
	}
	for _, c := range controls {
		if err := w.write(c, controlRecord); err != nil {
			return err
		}
	}
	for i, f := range h.Files {
		start := newControl(dataRecord).number(inmSIZE, 4, f.Size).number(inmDSORG, 2, dsorgPS).
			number(inmLRECL, 2, cardSize).number(inmRECFM, 2, transmissionForm)
		if err := w.write(start, controlRecord); err != nil {
			return err
		}
		for rec, err := range data[i] {
			if err == nil {
				err = w.write(rec, 0)
			}
			if err != nil {
				return err
			}
		}
	}
	if err := w.write(newControl(trailerRecord), controlRecord); err != nil {
		return err
	}
	return w.close()
}
