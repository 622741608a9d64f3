package netdata

import (
	"bytes"
	"encoding/binary"
	"time"

	"dslist/engine/internal/names"
	"dslist/engine/internal/record"
	"dslist/internal/ebcdic"
)

// Address is a user at a node.
type Address struct{ Node, User string }

// String returns NODE.USER, as TSO writes it.
func (a Address) String() string { return a.Node + "." + a.User }

// Header is what precedes the data.
type Header struct {
	From, To Address
	Sent     time.Time // zero if not given
	Files    []File
}

// File describes a data set or a message.
type File struct {
	Name    names.DataSet // zero if not given
	Message bool
	// Unloaded reports that it is a library, and its records are an IEBCOPY unload.
	Unloaded bool
	// PDSE reports that it was one; Programs, that it held program objects.
	PDSE, Programs  bool
	Format          record.Format
	DirectoryBlocks int
	Size            int // in bytes, roughly
	// Utility names a further program that the data went through, such as AMSCIPHR. It is only read.
	Utility string
}

const (
	sequentialCopy, libraryCopy = "INMCOPY", "IEBCOPY"

	dsorgPS, dsorgPO            = 0x4000, 0x0200
	typeData, typePrograms      = 0x80, 0x40
	transmissionForm, noLengths = 0x01, 0x02 // the second byte of INMRECFM
	period                      = 0x4B

	// UnloadBlockSize and unloadLRECL are what TSO gives the unload that it sends.
	UnloadBlockSize, unloadLRECL = 3120, 32756
)

func (h *Header) decode(u units) {
	h.From, h.To = Address{u.text(inmFNODE), u.text(inmFUID)}, Address{u.text(inmTNODE), u.text(inmTUID)}
	h.Sent = u.time(inmFTIME)
}

func (h Header) encode() control {
	return newControl(headerRecord).number(inmLRECL, 1, cardSize).
		text(inmFNODE, h.From.Node).text(inmFUID, h.From.User).text(inmTNODE, h.To.Node).text(inmTUID, h.To.User).
		text(inmFTIME, h.Sent.Format(timeLayout)).number(inmNUMF, 1, len(h.Files))
}

// decode takes in one of the file's INMR02 records. There is one for each utility, and that of IEBCOPY has the say.
func (f *File) decode(u units) {
	if name := bytes.Join(u[inmDSNAM], []byte{period}); f.Name.IsZero() && len(name) > 0 && len(name) <= len(f.Name) {
		f.Name = names.DataSet(ebcdic.Pad(name, len(f.Name)))
	}
	f.Message = f.Message || u.has(inmTERM)
	switch utility := u.text(inmUTILN); {
	case utility == libraryCopy:
		f.Unloaded, f.DirectoryBlocks = true, u.number(inmDIR)
		f.PDSE, f.Programs = u.number(inmTYPE)&(typeData|typePrograms) != 0, u.number(inmTYPE)&typePrograms != 0
	case utility != sequentialCopy && utility != "":
		f.Utility = utility
		return
	case f.Unloaded:
		return
	}
	f.Size, f.Format = u.number(inmSIZE), record.Format{LRECL: u.number(inmLRECL), BlockSize: u.number(inmBLKSZ)}
	if recfm := u.first(inmRECFM); len(recfm) > 0 {
		f.Format.RECFM = record.RECFM(recfm[0])
	}
	if u.has(inmFFM) && f.Format.RECFM.Variable() {
		f.Format.LRECL += 4 // CMS, which alone has file modes, has no descriptor to count
	}
}

// encode returns the file's INMR02 records.
func (f File) encode(number int) []control {
	describe := func(utility string, dsorg int, format record.Format, form int) control {
		c := control(binary.BigEndian.AppendUint32(newControl(fileRecord), uint32(number))).text(inmUTILN, utility)
		if f.Message {
			c = c.unit(inmTERM)
		}
		return c.number(inmSIZE, 4, f.Size).number(inmDSORG, 2, dsorg).
			number(inmLRECL, 4, format.LRECL).number(inmBLKSZ, 4, format.BlockSize).number(inmRECFM, 2, int(format.RECFM)<<8|form)
	}
	named := func(c control) control {
		if f.Name.IsZero() {
			return c
		}
		return c.unit(inmDSNAM, bytes.Split(ebcdic.TrimBlanks(f.Name[:]), []byte{period})...)
	}
	if !f.Unloaded {
		return []control{named(describe(sequentialCopy, dsorgPS, f.Format, noLengths))}
	}
	dsntype := 0
	if f.PDSE {
		dsntype = typeData
	}
	library := named(describe(libraryCopy, dsorgPO, f.Format, 0).number(inmTYPE, 1, dsntype).number(inmDIR, 3, f.DirectoryBlocks))
	unload := record.Format{RECFM: record.V | record.S, LRECL: unloadLRECL, BlockSize: UnloadBlockSize}
	return []control{library, describe(sequentialCopy, dsorgPS, unload, noLengths)}
}
