package pdse

import (
	"bytes"
	"errors"
	"slices"

	"dslist/engine/internal/fault"
)

// tree is a B+tree of cells with keys of one length. Its pages are read as they are needed.
type tree struct {
	store *store
	kind  pageType
	root  *node
	fresh bool         // it was empty when it was read
	spare []PageNumber // of nodes that a change has dropped
	room  [][]byte     // for the cells of a leaf that is read in passing
}

// bounds are the keys that may stand in a node: from low, and below high unless that is nil.
type bounds struct{ low, high []byte }

func (t *tree) key(cell []byte) []byte { return cell[:t.kind.keySize()] }

func (t *tree) within(b bounds, parent *node, i int) bounds {
	if b.low = t.key(parent.cells[i]); i+1 < len(parent.cells) {
		b.high = t.key(parent.cells[i+1])
	}
	return b
}

// read returns a node to keep, or one in passing: its cells hold a whole track in memory, and the list of
// a leaf's is good until the next.
func (t *tree) read(n PageNumber, keep bool) (*node, error) {
	page, err := t.store.fetch(n, t.kind, !keep && t.store.borrowing)
	if err != nil {
		return nil, err
	}
	if keep || pageLevel.Int(page) > 0 {
		return decodeNode(slices.Clone(page), make([][]byte, 0, 64))
	}
	if t.room == nil {
		t.room = make([][]byte, 0, 128)
	}
	return decodeNode(page, t.room)
}

func (t *tree) top() (_ *node, err error) {
	if t.root != nil {
		return t.root, nil
	}
	if page := PageNumber(headRoot(t.kind).Int(t.store.head)); page == 0 {
		t.root = &node{}
	} else if t.root, err = t.read(page, true); err != nil {
		return nil, err
	}
	t.fresh = len(t.root.cells) == 0
	return t.root, nil
}

// load returns child i of a branch whose own bounds are b. Since a child must lie within its bounds,
// no page is reached twice, whatever the pointers say.
func (t *tree) load(parent *node, i int, b bounds, keep bool) (*node, error) {
	if n := parent.kids[i]; n != nil {
		return n, nil
	}
	pointer := childField(t.kind.keySize())
	n, err := t.read(PageNumber(pointer.Int(parent.cells[i])), keep)
	if err != nil {
		return nil, err
	}
	b = t.within(b, parent, i)
	if n.level != parent.level-1 || len(n.cells) == 0 || bytes.Compare(t.key(n.cells[0]), b.low) < 0 ||
		b.high != nil && bytes.Compare(t.key(n.cells[len(n.cells)-1]), b.high) >= 0 {
		return nil, badPage(n.page, t.kind, "it does not belong under page %d", parent.page)
	}
	if keep {
		parent.kids[i] = n
		t.store.loaded++
	}
	return n, nil
}

func (t *tree) child(parent *node, i int, b bounds) (*node, error) { return t.load(parent, i, b, true) }

// get returns the cell with a key, or nil.
func (t *tree) get(key []byte) ([]byte, error) {
	n, err := t.top()
	for b := (bounds{}); err == nil && n.level > 0; {
		parent, i := n, n.route(key)
		n, err = t.child(parent, i, b)
		b = t.within(b, parent, i)
	}
	if err != nil {
		return nil, err
	}
	if i, found := n.search(key); found {
		return n.cells[i], nil
	}
	return nil, nil
}

// walk visits the nodes that may have keys within span, parents first, until visit returns false.
// A page that cannot be read comes as an error, and its neighbours still follow.
func (t *tree) walk(span bounds, visit func(*node, error) bool) {
	var descend func(n *node, b bounds) bool
	descend = func(n *node, b bounds) bool {
		if !visit(n, nil) {
			return false
		}
		for i := n.route(span.low); i < len(n.kids) && (span.high == nil || bytes.Compare(t.key(n.cells[i]), span.high) <= 0); i++ {
			kid, err := t.load(n, i, b, span.high != nil) // a short span is likely to be wanted again
			if err != nil && !visit(nil, err) || err == nil && !descend(kid, t.within(b, n, i)) {
				return false
			}
		}
		return true
	}
	if root, err := t.top(); err != nil {
		visit(nil, err)
	} else {
		descend(root, bounds{})
	}
}

// scan passes the cells from a key on to visit, until that returns false. It goes on past damage, and returns the first.
func (t *tree) scan(from []byte, visit func(cell []byte) bool) error {
	return t.scanSpan(bounds{low: from}, visit)
}

func (t *tree) scanSpan(span bounds, visit func(cell []byte) bool) (first error) {
	t.walk(span, func(n *node, err error) bool {
		if err != nil {
			goOn := errors.Is(err, fault.ErrDamaged)
			if first == nil || !goOn {
				first = err
			}
			return goOn
		}
		if n.level > 0 {
			return true
		}
		i, _ := n.search(span.low)
		return !slices.ContainsFunc(n.cells[i:], func(c []byte) bool { return !visit(c) })
	})
	return first
}

// under returns the cells whose keys begin with prefix.
func (t *tree) under(prefix []byte) (cells [][]byte, err error) {
	pad := func(b byte) []byte {
		return slices.Concat(prefix, bytes.Repeat([]byte{b}, t.kind.keySize()-len(prefix)))
	}
	err = t.scanSpan(bounds{pad(0), pad(0xFF)}, func(c []byte) bool {
		if !bytes.HasPrefix(c, prefix) {
			return false
		}
		cells = append(cells, c)
		return true
	})
	return cells, err
}
