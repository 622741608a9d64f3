package pdse

import "slices"

// A node that overflows shares with its two neighbours before a page is added, and three that would fit in
// two pages are merged. That keeps pages above two thirds full, which is how full a tree built in one go is.
const neighbours, builtSize, thinSize = 3, bodySize * 2 / 3, bodySize / 3

// set enters or replaces a cell.
func (t *tree) set(cell []byte) error { return t.change(t.key(cell), cell) }

// remove takes out the cell with the key that cell begins with, if there is one.
func (t *tree) remove(cell []byte) error { return t.change(t.key(cell)) }

func (t *tree) change(key []byte, cell ...[]byte) error {
	root, err := t.top()
	if err == nil {
		err = t.changeUnder(root, bounds{}, key, cell)
	}
	switch {
	case err != nil:
	case root.size > bodySize:
		t.drop(root)
		t.root = t.crown(spread(root.level, root.cells, root.kids, 2))
	case len(root.kids) == 1:
		t.drop(root)
		t.root = root.kids[0]
	}
	return err
}

func (t *tree) changeUnder(n *node, b bounds, key []byte, cell [][]byte) error {
	if n.level == 0 {
		if i, found := n.search(key); found {
			n.splice(i, i+1, cell...)
		} else if len(cell) > 0 {
			n.splice(i, i, cell...)
		}
		return nil
	}
	i := n.route(key)
	kid, err := t.child(n, i, b)
	if err != nil {
		return err
	}
	before := kid.size
	if err := t.changeUnder(kid, t.within(b, n, i), key, cell); err != nil || kid.size >= before && kid.size <= bodySize {
		return err
	}
	return t.balance(n, i, b)
}

// balance shares the cells of child i and its neighbours afresh, if that is needed or saves a page.
func (t *tree) balance(parent *node, i int, b bounds) error {
	from := max(min(i-1, len(parent.kids)-neighbours), 0)
	to := min(from+neighbours, len(parent.kids))
	total := 0
	for j := from; j < to; j++ {
		kid, err := t.child(parent, j, b)
		if err != nil {
			return err
		}
		total += kid.size
	}
	count, size := max(ceilDiv(total, bodySize), 1), parent.kids[i].size
	needed := size > bodySize || size < thinSize
	if !needed && count >= to-from {
		return nil
	}
	var cells [][]byte
	var kids []*node
	for _, n := range parent.kids[from:to] {
		cells, kids = append(cells, n.cells...), append(kids, n.kids...)
	}
	nodes := spread(parent.level-1, cells, kids, count)
	if !needed && len(nodes) >= to-from {
		return nil
	}
	for j, old := range parent.kids[from:to] {
		if j < len(nodes) {
			nodes[j].page = old.page
		} else {
			t.drop(old)
		}
	}
	parent.splice(from, to, t.pointers(nodes, t.key(parent.cells[from]))...)
	parent.kids = slices.Replace(parent.kids, from, to, nodes...)
	return nil
}

// pointers returns the cells of a branch over nodes, the first of which takes keys from low on.
// Their page numbers are filled in by place.
func (t *tree) pointers(nodes []*node, low []byte) [][]byte {
	pointer := childField(t.kind.keySize())
	cells := make([][]byte, len(nodes))
	for i, n := range nodes {
		if cells[i] = make([]byte, pointer.End()); i == 0 {
			copy(cells[i], low)
		} else {
			copy(cells[i], t.key(n.cells[0]))
		}
	}
	return cells
}

// crown builds branches over a whole level of nodes, and returns the root.
func (t *tree) crown(nodes []*node) *node {
	for len(nodes) > 1 {
		nodes = lay(nodes[0].level+1, t.pointers(nodes, nil), nodes)
	}
	return nodes[0]
}

// lay makes a level of a new tree, with room to grow.
func lay(level int, cells [][]byte, kids []*node) []*node {
	if size := sizeOf(cells); size > bodySize {
		return spread(level, cells, kids, ceilDiv(size, builtSize))
	}
	return []*node{newNode(level, cells, kids)}
}

func (t *tree) drop(n *node) {
	if n.page != 0 {
		t.spare = append(t.spare, n.page)
	}
}

// lift gives up the pages of a node and of all under it, and keeps the nodes as they are.
func (t *tree) lift(n *node, b bounds) error {
	t.drop(n)
	n.page = 0
	for i := range n.kids {
		kid, err := t.child(n, i, b)
		if err == nil {
			err = t.lift(kid, t.within(b, n, i))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rebuild gives up all of the tree's pages, and lays its cells out anew.
func (t *tree) rebuild() (err error) {
	var cells [][]byte
	t.walk(bounds{}, func(n *node, failure error) bool {
		if err = failure; err != nil {
			return false
		}
		if t.drop(n); n.level == 0 {
			cells = append(cells, n.cells...)
		}
		return true
	})
	if err == nil {
		t.root = t.crown(lay(0, cells, nil))
	}
	return err
}

// place gives new nodes their pages, in key order so that a listing reads few tracks, and passes
// every changed node to write. It returns the node's page.
func (t *tree) place(n *node, take func() (PageNumber, error), write func(*node)) (_ PageNumber, err error) {
	if n.page == 0 {
		if n.page, err = take(); err != nil {
			return 0, err
		}
		n.dirty = true
	}
	pointer := childField(t.kind.keySize())
	for i, kid := range n.kids {
		if kid == nil {
			continue
		}
		page, err := t.place(kid, take, write)
		if err != nil {
			return 0, err
		}
		if pointer.Int(n.cells[i]) != int(page) {
			pointer.SetInt(n.cells[i], int(page))
			n.dirty = true
		}
	}
	if n.dirty {
		write(n)
	}
	return n.page, nil
}
