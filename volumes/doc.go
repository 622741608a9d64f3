// Package volumes reads and writes the tracks of Hercules CKD disk images: plain, split, compressed,
// 64-bit and shadowed. It knows nothing of data sets.
//
// Reading happens inside Image.View and writing inside Update. An Update is one transaction: its writes
// collect in a journal beside the image and reach the image only once that journal is durable, so that
// after a crash the next use finds the old state or the new.
package volumes
