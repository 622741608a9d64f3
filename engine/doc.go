// Package engine works with the data sets on Hercules disk images: it lists, reads, writes, allocates,
// copies and compresses them. It never prints.
//
// [Open] mounts volumes and returns a [System], whose methods are safe for concurrent use. Each method that
// changes something is one transaction: it happens whole, or fails and changes nothing. Such methods also
// return [Notes], which the user should see. Long ones stop when their context is cancelled, and report
// through [WithProgress].
//
// Records are EBCDIC bytes without descriptor words. PDS, PDSE and host-folder libraries all answer to the
// same methods. Errors match one of the Err variables, and [Abend] gives the code that MVS would.
package engine
