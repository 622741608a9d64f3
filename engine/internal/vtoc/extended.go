package vtoc

import (
	"fmt"
	"regexp"
	"strconv"

	"dslist/engine/internal/fault"
)

// ExtendedVersion is the version of our extended format.
const ExtendedVersion = 1

// In DS1SYSCD, extended format is DSX, or DSZ if it is compressed, then the version and two digits of stripes.
var extendedCode = regexp.MustCompile(`^DS([XZ])([1-9])(0[1-9]|[1-5][0-9])(?:>(.*))?$`)

// ExtendedCode returns the DS1SYSCD of a data set in extended format.
func ExtendedCode(stripes int, compressed bool) string {
	letter := 'X'
	if compressed {
		letter = 'Z'
	}
	return fmt.Sprintf("DS%c%d%02d", letter, ExtendedVersion, stripes)
}

// Extended returns what ExtendedCode was given.
func (d *DataSet) Extended() (stripes int, compressed bool, err error) {
	code := extendedCode.FindStringSubmatch(ds1System.Text(d.dscb.b()))
	switch {
	case code == nil:
		return 1, false, fault.Errorf(fault.ErrChanged, "%s is not in extended format", d.Name())
	case code[2] != strconv.Itoa(ExtendedVersion):
		return 1, false, fault.Errorf(fault.ErrUnsupported,
			"%s is in version %s of extended format, and this dslist reads version %d", d.Name(), code[2], ExtendedVersion)
	}
	stripes, err = strconv.Atoi(code[3])
	return stripes, code[1] == "Z", err
}
