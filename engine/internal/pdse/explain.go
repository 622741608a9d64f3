package pdse

import (
	"slices"
	"strings"

	"dslist/engine/internal/field"
	"dslist/engine/internal/member"
)

// Explain names a page and lists its fields, whatever the bytes are. Every field lies within the page.
// A free page may still hold what it held last: only a survey tells that it is free.
func Explain(page []byte) (title string, layout field.Layout) {
	if len(page) != PageSize {
		return "Not a PDSE page", nil
	}
	if slices.Max(page) == 0 {
		return "PDSE page, never used", nil
	}
	t := pageType(pageKind.Int(page))
	title, layout = "PDSE "+t.String()+" page", field.Layout{pageChecksum, pageSelf, pageKind}
	if verify(page, PageNumber(pageSelf.Int(page)), t) != nil {
		return title + ", damaged", layout
	}
	rest := func(name string, kind field.Kind, meaning string) field.Field {
		return field.New(name, prefixSize, pageUsed.Int(page), kind, meaning)
	}
	switch t {
	case headerPage:
		layout = append(layout, pageUsed, headMagic, headVersion, headDigest, headSerial, headMaxGens, headTop, headFreeHint,
			headTokenHint, headNames, headGenerations, headDirectory, headData, headPending)
		for tree := namesPage; tree <= pendingPage; tree++ {
			layout = append(layout, *headRoot(tree))
		}
		for i := range tokenMaps {
			layout = append(layout, *headTokenMap(i))
		}
	case freeMapPage:
		layout = append(layout, pageUsed, pageIndex, rest("Map", field.Hex, "A bit for each page, on if it is taken"))
	case tokenMapPage:
		layout = append(layout, pageUsed, pageIndex, rest("Map", field.Hex, "A bit for each member token, on if it is taken"))
	case dataPage:
		layout = append(layout, pageUsed, pageOwner, pageIndex, pageBefore, pageLead, rest("Records", field.Text, "The member's records, end to end"))
	case runListPage:
		layout = append(append(layout, pageUsed, pageOwner, pageIndex, pageNext), runFields(prefixSize, pageUsed.Int(page)/runSize)...)
	case namesPage, aliasesPage, generationsPage, pendingPage:
		n, err := decodeNode(page, nil)
		if layout = append(layout, pageLevel, pageUsed); err != nil {
			return title + ", damaged", layout
		}
		at := prefixSize
		for _, cell := range n.cells {
			layout = append(append(layout, shift(at, cellLength)...), shift(at+cellLength.Len, cellFields(t, n.level, cell)...)...)
			at += cellLength.Len + len(cell)
		}
	}
	return title, layout
}

// Pointer returns the page that a field from Explain leads to, if it leads anywhere.
func Pointer(f field.Field, page []byte) (PageNumber, bool) {
	if !strings.HasSuffix(f.Name, " page") {
		return 0, false
	}
	n := PageNumber(f.Int(page))
	return n, n != 0
}

func shift(by int, fields ...field.Field) field.Layout {
	moved := slices.Clone(fields)
	for i := range moved {
		moved[i].Offset += by
	}
	return moved
}

func runFields(at, count int) (layout field.Layout) {
	for i := range count {
		layout = append(layout, shift(at+i*runSize, runFirst, runCount)...)
	}
	return layout
}

func cellFields(t pageType, level int, cell []byte) field.Layout {
	key := map[pageType]field.Layout{
		namesPage: member.EntryLayout[:1], aliasesPage: {aliasToken, aliasName},
		generationsPage: {generationName, generationNumber}, pendingPage: {pendingSerial},
	}[t]
	if key = slices.Clone(key); level > 0 {
		return append(key, childField(t.keySize()))
	}
	if t == aliasesPage && len(cell) == aliasFlag.End() {
		return append(key, aliasFlag)
	}
	it, err := decodeItem(t, cell)
	if err != nil || t == aliasesPage {
		return key
	}
	if t == namesPage {
		key = nil
	}
	return append(key, shift(itemOffset(t), itemFields(it)...)...)
}

func itemFields(it item) field.Layout {
	layout := slices.Clone(member.EntryLayout)
	for i, f := range layout {
		if f.Kind == field.TTR {
			layout[i].Kind, layout[i].Meaning = field.Hex, "The member's token, which is not a disk address"
		}
	}
	name, user := member.UserDataLayout(it.Entry)
	if user == nil && len(it.UserData) > 0 {
		user = field.Layout{field.New(name, 0, len(it.UserData), field.Hex, "Whatever the program that stored the member put here")}
	}
	where := field.Layout{versionSerial, versionBytes, versionRecords, versionWidth, versionRuns}
	if it.version.listPages() > 0 {
		where = append(where, versionList)
	} else {
		where = append(where, runFields(versionRuns.End(), versionRuns.Int(it.version))...)
	}
	return slices.Concat(layout, shift(member.EntrySize, user...), shift(member.Size(it.Entry), where...))
}
