package editor

import (
	"cmp"
	"maps"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"

	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

// compareContext is the lines that COMPARE X leaves in view around a difference.
const compareContext = 5

// Compare answers a Compare request. Lines that only the other data has appear
// as ====== lines, which MD makes data; lines that only this data has get labels
// from .OAAAA on. Sequence numbers and trailing blanks do not count.
func (e *Editor) Compare(r *Request, other [][]byte) Message {
	e.removeSpecial(e.everything(), func(id LineID) bool { return e.line(id).kind == Info })
	maps.DeleteFunc(e.labels, func(_ LineID, label string) bool { return len(label) == PrefixWidth && strings.HasPrefix(label, ".O") })
	diffs := lcs.DiffLines(e.comparable(e.Records()), e.comparable(other))
	if len(diffs) == 0 {
		return say("Data is the same", "Apart from sequence numbers and trailing blanks, no line differs.")
	}
	var ids []LineID
	var near []span
	pos, index, onlyHere, onlyThere := 1, 0, 0, 0
	carry := func(until int, label bool) {
		for ; index < until; pos++ {
			if ids = append(ids, e.order[pos]); e.state[pos] == special {
				continue
			}
			if index++; label {
				e.labels[e.order[pos]] = cmp.Or(e.labels[e.order[pos]], compareLabel(onlyHere))
				onlyHere++
			}
		}
	}
	for _, d := range diffs {
		carry(d.Start, false)
		near = append(near, span{from: len(ids)})
		for _, data := range other[d.ReplStart:d.ReplEnd] {
			ids = append(ids, e.create(Info, data))
		}
		onlyThere += d.ReplEnd - d.ReplStart
		carry(d.End, true)
		near[len(near)-1].to = len(ids)
	}
	e.splice(span{1, pos}, ids)
	if r.exclude {
		e.excludeAll(e.everything(), true)
	}
	for _, s := range near {
		e.excludeAll(span{max(1+s.from-compareContext, 0), min(1+s.to+compareContext, e.bottom())}, false)
	}
	e.reveal(1 + near[0].from)
	return say("Changes are shown", "%s only here, labelled .Oxxxx; %s only in the other data, shown as ======.", prose.Count(onlyHere, "line"), prose.Count(onlyThere, "line"))
}

func (e *Editor) comparable(records [][]byte) []string {
	lo, hi := e.editable()
	texts := make([]string, len(records))
	for i, data := range records {
		if len(data) == e.opts.Width {
			data = data[:hi]
		}
		texts[i] = string(ebcdic.TrimBlanks(data[min(lo, len(data)):]))
	}
	return texts
}

func compareLabel(n int) string {
	label := []byte(".OAAAA")
	for i := len(label) - 1; i > 1; i, n = i-1, n/26 {
		label[i] += byte(n % 26)
	}
	return string(label)
}
