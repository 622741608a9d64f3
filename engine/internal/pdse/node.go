package pdse

import (
	"bytes"
	"slices"

	"dslist/engine/internal/field"
)

const maxLevel = 7

// A tree page's body is cells in key order, each after a byte with its length. A cell starts with its key.
// In a branch the rest is a page number, and the key is the lowest that may stand under that page.
var cellLength = field.New("Cell length", 0, 1, field.Number, "The bytes of the cell that follows")

// keySize is the length of the keys in a tree.
func (t pageType) keySize() int {
	switch t {
	case aliasesPage:
		return aliasName.End()
	case generationsPage:
		return generationNumber.End()
	case pendingPage:
		return pendingSerial.End()
	}
	return nameSize
}

func childField(keySize int) field.Field {
	return field.Field{Name: "Child page", Offset: keySize, Len: 4, Kind: field.Number, Meaning: "The page below, for this key and those up to the next"}
}

// node is a tree page in memory.
type node struct {
	page  PageNumber // 0 until a new node is given one
	level int
	cells [][]byte
	kids  []*node // of a branch, beside its cells; nil until read
	size  int
	dirty bool
}

func newNode(level int, cells [][]byte, kids []*node) *node {
	return &node{level: level, cells: slices.Clone(cells), kids: slices.Clone(kids), size: sizeOf(cells), dirty: true}
}

func sizeOf(cells [][]byte) int {
	size := len(cells) * cellLength.Len
	for _, c := range cells {
		size += len(c)
	}
	return size
}

// splice replaces the cells from i up to j.
func (n *node) splice(i, j int, cells ...[]byte) {
	n.size += sizeOf(cells) - sizeOf(n.cells[i:j])
	n.cells, n.dirty = slices.Replace(n.cells, i, j, cells...), true
}

// search finds the first cell whose key is not below key, which may be only the start of one.
func (n *node) search(key []byte) (int, bool) {
	return slices.BinarySearchFunc(n.cells, key, func(c, key []byte) int { return bytes.Compare(c[:len(key)], key) })
}

// route finds the child of a branch under which a whole key belongs.
func (n *node) route(key []byte) int {
	i, exact := n.search(key)
	if exact {
		return i
	}
	return max(i-1, 0)
}

// decodeNode reads a verified page. The cells stay in it; a leaf's are listed in room, as far as that goes.
func decodeNode(page []byte, room [][]byte) (*node, error) {
	t, rest := pageType(pageKind.Int(page)), body(page)
	n := &node{page: PageNumber(pageSelf.Int(page)), level: pageLevel.Int(page), size: len(rest)}
	if n.level == 0 {
		n.cells = room[:0]
	}
	keySize := t.keySize()
	for len(rest) > 0 {
		end := cellLength.Len + int(rest[cellLength.Offset])
		if end > len(rest) || end <= keySize || n.level > 0 && end != cellLength.Len+keySize+4 {
			return nil, badPage(n.page, t, "cell %d has a wrong length", len(n.cells)+1)
		}
		c := rest[cellLength.Len:end:end]
		if last := len(n.cells) - 1; last >= 0 && bytes.Compare(n.cells[last][:keySize], c[:keySize]) >= 0 {
			return nil, badPage(n.page, t, "cell %d is out of order", len(n.cells)+1)
		}
		n.cells, rest = append(n.cells, c), rest[end:]
	}
	if n.level > 0 {
		if n.level > maxLevel || len(n.cells) < 2 {
			return nil, badPage(n.page, t, "it is a branch of level %d with %d children", n.level, len(n.cells))
		}
		n.kids = make([]*node, len(n.cells))
	}
	return n, nil
}

func (n *node) encode(t pageType) []byte {
	page := newPage(t)
	pageLevel.SetInt(page, n.level)
	pageUsed.SetInt(page, n.size)
	out := page[:prefixSize]
	for _, c := range n.cells {
		out = append(append(out, byte(len(c))), c...)
	}
	return page
}

// spread shares cells, with their children if any, evenly among count new nodes, or more if they do not fit.
func spread(level int, cells [][]byte, kids []*node, count int) []*node {
	var nodes []*node
	from, left := 0, sizeOf(cells)
	for len(nodes) < count && (left > 0 || len(nodes) == 0) {
		to, size, share := from, 0, ceilDiv(left, count-len(nodes))
		for ; size < share && size+cellLength.Len+len(cells[to]) <= bodySize; to++ {
			size += cellLength.Len + len(cells[to])
		}
		nodes = append(nodes, newNode(level, cells[from:to], kids[min(from, len(kids)):min(to, len(kids))]))
		from, left = to, left-size
	}
	if left > 0 {
		return spread(level, cells, kids, count+1)
	}
	return nodes
}
