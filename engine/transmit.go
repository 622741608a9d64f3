package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dslist/engine/internal/block"
	"dslist/engine/internal/fault"
	"dslist/engine/internal/member"
	"dslist/engine/internal/netdata"
	"dslist/engine/internal/record"
	"dslist/engine/internal/unload"
	"dslist/internal/ebcdic"
)

// TransmitOptions says what is sent, and to whom.
type TransmitOptions struct {
	// Members are those to take from a library; none means all. Each comes with its aliases.
	Members []MemberName
	// Message is lines of text that are shown on receiving.
	Message []string
	// To is USER or NODE.USER. Empty means the sender: a file can be received by anyone.
	To string
	// Replace lets TransmitFile replace a file.
	Replace bool
}

// ownNode is the node from which we send.
const ownNode = "DSLIST"

// Transmit writes a library, a member of one, or a sequential data set as an XMIT file, and returns how many
// names of members it sent. Any kind of library is sent as the unload of a PDS, which every receiver takes.
func (s *System) Transmit(ctx context.Context, n Name, out io.Writer, o TransmitOptions) (members int, _ error) {
	l, held, err := s.open(ctx, n, using(), reading())
	if err != nil {
		return 0, err
	}
	defer held.release()
	if !n.Member.IsZero() {
		o.Members = []MemberName{n.Member}
	}
	t := &transmission{ctx: ctx, source: l, Header: netdata.Header{From: netdata.Address{Node: ownNode, User: s.User()}, Sent: s.now()}}
	if err := cmp.Or(t.address(o.To), t.addMessage(o.Message, s.CodePage(l.Name)), t.check(o)); err != nil {
		return 0, err
	}
	if l.Library {
		members, err = t.addLibrary(o.Members)
	} else {
		err = t.addSequential()
	}
	if err != nil {
		return 0, err
	}
	return members, netdata.Write(out, t.Header, t.data...)
}

// transmission is an XMIT file that is being put together.
type transmission struct {
	netdata.Header
	ctx    context.Context
	source *located
	data   []Records
}

func (t *transmission) add(f netdata.File, size int64, data Records) {
	f.Size = int(min(size, math.MaxInt32))
	t.Files, t.data = append(t.Files, f), append(t.data, data)
}

func (t *transmission) address(to string) error {
	if t.To = t.From; to == "" {
		return nil
	}
	t.To.User = strings.ToUpper(to)
	if node, user, found := strings.Cut(t.To.User, "."); found {
		t.To = netdata.Address{Node: node, User: user}
	}
	for _, word := range []string{t.To.Node, t.To.User} {
		if b, err := ebcdic.Default().Encode(word); err != nil || len(b) == 0 || len(b) > 8 || strings.ContainsAny(word, ". ") {
			return fault.Errorf(ErrInvalid, "%q is not an address: write USER or NODE.USER, each of 1 to 8 characters", to)
		}
	}
	return nil
}

func (t *transmission) addMessage(lines []string, page *CodePage) error {
	format := Format{RECFM: record.V | record.B, LRECL: 251, BlockSize: 3120} // as TSO's
	var records [][]byte
	for i, line := range lines {
		rec, err := page.Encode(cmp.Or(line, " "))
		if err == nil && len(rec) > format.MaxRecord() {
			err = fmt.Errorf("it has %d characters, and %d fit", len(rec), format.MaxRecord())
		}
		if err != nil {
			return fault.Errorf(ErrInvalid, "line %d of the message: %w", i+1, err)
		}
		records = append(records, rec)
	}
	if len(records) > 0 {
		t.add(netdata.File{Message: true, Format: format}, int64(len(records)*format.LRECL), record.FromSlice(records))
	}
	return nil
}

func (t *transmission) check(o TransmitOptions) error {
	switch l := t.source; {
	case l.opaque != nil:
		return l.opaque
	case len(o.Members) > 0 && !l.Library:
		return l.asLibrary()
	case l.Kind == Foreign:
		return fault.Errorf(ErrUnsupported, "%s is neither sequential nor partitioned, so it cannot be transmitted", l.Name)
	case l.KeyLength > 0 && (!l.Library || l.KeyLength != 8):
		return fault.Errorf(ErrUnsupported, "the blocks of %s have keys, which an XMIT file does not carry", l.Name)
	}
	return nil
}

// format is the source's, or for one that has none yet, what a first write would give it.
func (t *transmission) format() Format {
	l := t.source
	if l.RECFM == 0 && l.UsedTracks > 0 && !l.Library {
		return Format{RECFM: record.U, BlockSize: cmp.Or(l.BlockSize, block.MaxSize)}
	}
	if f, _, err := l.outputFormat(Format{}, false); err == nil {
		return f
	}
	return l.Format
}

func (t *transmission) addLibrary(chosen []MemberName) (members int, _ error) {
	l := t.source
	cp := &copier{source: l, options: CopyOptions{Members: chosen}}
	if err := cp.choose(); err != nil {
		return 0, err
	}
	done, report := int64(0), progressOf(t.ctx)
	plan, err := unload.NewPlan(unload.Source{Format: t.format(), Groups: cp.groups, Blocks: func(m Member) block.Seq {
		report(done, 2*int64(len(cp.groups)))
		done++
		return func(yield func(block.Block, error) bool) {
			r, err := l.readMember(m, ReadOptions{})
			if err != nil {
				yield(block.Block{}, err)
				return
			}
			defer r.Close()
			for b, err := range block.All(r.blocks) {
				if !yield(b, cmp.Or(about(r.Name, err), t.ctx.Err())) {
					return
				}
			}
		}
	}})
	if err != nil {
		return 0, about(l.Name, err)
	}
	// IBM's PDSE takes no load modules, so a library of them is announced as a PDS.
	asPDSE := l.DSORG == "PO-E" && !slices.ContainsFunc(cp.groups, member.HasPointers)
	t.add(netdata.File{
		Name: l.Name.DataSet, Unloaded: true, PDSE: asPDSE, Format: plan.Format,
		DirectoryBlocks: max(plan.DirectoryBlocks, l.allocation().DirectoryBlocks),
	}, plan.Size(), plan.Records(netdata.UnloadBlockSize))
	return len(slices.Concat(cp.groups...)), nil
}

func (t *transmission) addSequential() error {
	l, report := t.source, progressOf(t.ctx)
	var size, done int64
	records := func(yield func([]byte, error) bool) {
		r, err := l.read(MemberName{}, ReadOptions{})
		if err != nil {
			yield(nil, err)
			return
		}
		defer r.Close()
		for rec, err := range r.All() {
			if done++; err == nil && done%4096 == 0 {
				report(done, 0)
				err = t.ctx.Err()
			}
			if !yield(rec, err) {
				return
			}
		}
	}
	// RECEIVE allocates from the size, which tracks in use would understate for compressed data.
	for rec, err := range records {
		if err != nil {
			return err
		}
		size += int64(len(rec)) + 4
	}
	t.add(netdata.File{Name: l.Name.DataSet, Format: t.format()}, size, records)
	return nil
}

// TransmitFile is Transmit into a host file, which appears whole or not at all.
func (s *System) TransmitFile(ctx context.Context, n Name, path string, o TransmitOptions) (members int, err error) {
	host := s.options.FS
	old, err := host.Stat(path)
	switch target := (&volume{absolute: absolute(path), file: old}); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return 0, err
	case !old.Mode().IsRegular():
		return 0, fault.Errorf(ErrInvalid, "%s is not a file: give the name of the XMIT file to write", path)
	case slices.ContainsFunc(s.mounted(), func(v *volume) bool { return v.image != nil && v.sameFile(target) }):
		return 0, fault.Errorf(ErrInvalid, "%s is a mounted image, and is not written over", path)
	case !o.Replace && old.Size() > 0:
		return 0, fault.Errorf(ErrExists, "%s already exists", path)
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d.part", filepath.Base(path), os.Getpid()))
	file, err := host.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	if err != nil {
		return 0, err
	}
	if members, err = s.Transmit(ctx, n, file, o); err == nil {
		err = file.Sync() // before the rename makes it the only copy
	}
	if err = cmp.Or(err, file.Close()); err == nil {
		err = host.Rename(temporary, path)
	}
	if err != nil {
		return 0, errors.Join(err, host.Remove(temporary))
	}
	return members, nil
}
