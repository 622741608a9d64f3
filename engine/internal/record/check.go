package record

import (
	"errors"
	"fmt"
)

// Checker holds the blocks of one member or data set to their format, more strictly than a Reader does.
type Checker struct {
	Format
	// Records counts the records that have begun.
	Records int

	short    bool // a block of a standard format was not full
	spanning bool
	length   int // of the spanned record so far
}

// Block says what is wrong with the next block.
func (c *Checker) Block(data []byte) (err error) {
	switch {
	case c.RECFM.Fixed() && c.LRECL > 0:
		err = c.fixed(data)
	case c.RECFM.Variable():
		if err = c.variable(data); err != nil {
			c.spanning = false
		}
	default:
		c.Records++
	}
	if err == nil && c.BlockSize > 0 && len(data) > c.BlockSize {
		return fmt.Errorf("the block has %d bytes, and BLKSIZE is %d", len(data), c.BlockSize)
	}
	return err
}

// End says what is wrong with the data ending here.
func (c *Checker) End() error {
	if c.spanning {
		return errors.New("the data ends in the middle of a spanned record")
	}
	return nil
}

func (c *Checker) fixed(data []byte) error {
	afterShort := c.short
	c.short = c.RECFM&S != 0 && len(data) < c.BlockSize
	c.Records += len(data) / c.LRECL
	switch {
	case len(data)%c.LRECL != 0:
		return fmt.Errorf("the block has %d bytes, which is not a multiple of LRECL %d", len(data), c.LRECL)
	case afterShort:
		return fmt.Errorf("the block follows a short one, where MVS stops reading format %s", c.RECFM)
	}
	return nil
}

func (c *Checker) variable(data []byte) (first error) {
	if len(data) < 2*descriptor {
		return fmt.Errorf("the block has %d bytes, too few for a BDW and an RDW", len(data))
	}
	if size := bdwLength.Int(data); size != len(data) {
		return fmt.Errorf("the block has %d bytes, and its BDW says %d", len(data), size)
	}
	for rest := data[descriptor:]; len(rest) > 0; rest = rest[rdwLength.Int(rest):] {
		offset := len(data) - len(rest)
		if len(rest) < descriptor || rdwLength.Int(rest) < descriptor || rdwLength.Int(rest) > len(rest) {
			return fmt.Errorf("the RDW at offset %d does not fit the block", offset)
		}
		if why := c.segment(rest); why != "" && first == nil {
			first = fmt.Errorf("the record at offset %d %s", offset, why)
		}
	}
	return first
}

func (c *Checker) segment(rdw []byte) (why string) {
	code, wasSpanning := segmentOf(rdw), c.spanning
	c.spanning = code&continues != 0
	if code&continued == 0 {
		c.Records++
		c.length = descriptor
	}
	c.length += rdwLength.Int(rdw) - descriptor
	switch {
	case code != 0 && !c.RECFM.Spanned():
		return fmt.Sprintf("is a segment, and format %s is not spanned", c.RECFM)
	case code&continued != 0 && !wasSpanning:
		return "continues a spanned record that never began"
	case code&continued == 0 && wasSpanning:
		return "begins before the spanned record ahead of it has ended"
	case !c.spanning && c.LRECL > 0 && c.LRECL != lreclX && c.length > c.LRECL:
		return fmt.Sprintf("has %d bytes with its RDW, and LRECL is %d", c.length, c.LRECL)
	}
	return ""
}
