package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"iter"
	"path/filepath"
	"strings"

	"dslist/engine/internal/fault"
	"dslist/engine/internal/hostfolder"
	"dslist/engine/internal/names"
	"dslist/internal/ebcdic"
	"dslist/internal/prose"
)

// GetOptions says what Get takes, and how it names the files.
type GetOptions struct {
	CatOptions
	// Pattern selects members.
	Pattern string
	// Extension goes after each file's name, with or without its full stop.
	Extension string
	// Stats keeps statistics, other user data and aliases in a dot file, from which Put restores them.
	// Without it an alias becomes a file of its own.
	Stats bool
}

// Transfer is what Get or Put did.
type Transfer struct {
	Files int
	Notes Notes
}

// Get writes a library's members, one member or a sequential data set to files in a folder, which it creates
// if need be. Files of the same names are replaced. What is damaged is left out, the rest is written, and the error says which.
func (s *System) Get(ctx context.Context, n Name, folder string, o GetOptions) (Transfer, error) {
	if o.Extension = strings.TrimPrefix(o.Extension, "."); strings.ContainsAny(o.Extension, `./\:`) {
		return Transfer{}, fault.Errorf(ErrInvalid, "%q is not an extension: give one like cbl", o.Extension)
	}
	d, err := s.Stat(n)
	if err != nil {
		return Transfer{}, err
	}
	g := &getter{options: o, exporter: newExporter(s.CodePage(d.Name), o.CatOptions), manifest: hostfolder.NewManifest(string(o.Form))}
	if g.selected, err = s.MemberFilter(o.Pattern); err != nil {
		return Transfer{}, err
	}
	if o.Stats {
		if err := g.manifest.Read(s.FS(), folder); err != nil {
			return Transfer{}, err
		}
	}
	var images []string
	for _, v := range s.Volumes() {
		images = append(images, v.Path)
	}
	g.out = hostfolder.NewWriter(s.FS(), folder, images)
	if d.Library && n.Member.IsZero() {
		err = g.getMembers(ctx, s.ReadMembers(ctx, d.Name, o.Pattern, o.ReadOptions))
	} else {
		g.report = progressOf(ctx)
		err = g.getOne(ctx, s, d.Name.With(n.Member))
	}
	if err == nil && o.Pattern != "" && g.files+len(g.damage) == 0 {
		err = fault.Errorf(ErrNotFound, "no member of %s fits %s", d.Name, o.Pattern)
	}
	if err == nil && o.Stats && d.Library {
		err = g.out.Write(hostfolder.ManifestName, g.manifest.Write)
	}
	if err == nil {
		err = g.out.Create()
	}
	err = cmp.Or(g.out.Wait(), err)
	if err == nil && len(g.damage) > 0 {
		err = fmt.Errorf("wrote %s, but not all: %w", prose.Count(g.files, "file"), g.damage[0])
		if len(g.damage) > 1 {
			err = fmt.Errorf("%w; %s", err, prose.Count(len(g.damage)-1, "more error")+" in "+prose.Some(g.lost))
		}
	}
	return Transfer{g.files, g.notes(d)}, err
}

// getter is one Get.
type getter struct {
	*exporter
	options  GetOptions
	out      *hostfolder.Writer
	manifest *hostfolder.Manifest
	selected func(MemberName) bool

	files, aliases, inHex int
	modules               bool
	damage                []error
	lost                  []string
}

func (g *getter) getOne(ctx context.Context, s *System, n Name) error {
	if g.options.Pattern != "" {
		return fault.Errorf(ErrInvalid, "a pattern selects members, and %s has none", n)
	}
	r, err := s.Read(ctx, n, g.ReadOptions)
	if err != nil {
		return err
	}
	defer r.Close()
	return g.get(ctx, r)
}

func (g *getter) getMembers(ctx context.Context, readers iter.Seq2[*Reader, error]) error {
	for r, err := range readers {
		if err == nil {
			err = g.get(ctx, r)
		}
		if errors.Is(err, ErrDamaged) {
			if g.damage = append(g.damage, err); len(g.damage) > 1 && r != nil {
				g.lost = append(g.lost, g.shortName(r))
			}
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (g *getter) get(ctx context.Context, r *Reader) error {
	m := r.Member
	if g.options.Stats && !m.AliasOf.IsZero() && g.selected(m.AliasOf) {
		g.manifest.AddAlias(m)
		return nil
	}
	var sum uint32
	var damage error
	err := g.out.Write(g.fileName(r.Name), func(w io.Writer) error {
		check := crc32.NewIEEE()
		if g.options.Stats {
			w = io.MultiWriter(w, check)
		}
		err := g.export(ctx, r, w)
		if sum = check.Sum32(); g.KeepGoing && errors.Is(err, ErrDamaged) {
			damage, err = err, nil
		}
		return err
	})
	if err != nil {
		return err
	}
	if g.files++; m.Alias {
		g.aliases++
	}
	if g.modules = g.modules || m.Pointers > 0; g.options.Stats && !m.Name.IsZero() {
		g.manifest.Add(m, sum)
	}
	return damage
}

// fileName is the name as it is typed, or in hex where that is no safe file name or Put would not take it.
func (g *getter) fileName(n Name) string {
	bytes, name, invalid := n.Member[:], "", false
	if n.Member.IsZero() {
		bytes, name, invalid = n.DataSet[:], n.Spell(g.page), names.CheckDataSet(n.DataSet) != nil
	} else {
		name, invalid = n.Member.Spell(g.page), names.CheckMember(n.Member) != nil
	}
	if invalid || strings.ContainsAny(name, `'\`) || !filepath.IsLocal(name) {
		name = fmt.Sprintf("X'%X'", bytes[:max(len(ebcdic.TrimBlanks(bytes)), 1)])
		g.inHex++
	}
	if g.options.Extension != "" {
		name += "." + g.options.Extension
	}
	return name
}

func (g *getter) notes(d DataSet) Notes {
	notes := g.exporter.notes()
	add := func(when bool, format string, args ...any) {
		if when {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	add(g.inHex > 0, "Named %s in hex, as in X'C1FF', for want of a valid name; put takes them back.", prose.Count(g.inHex, "file"))
	add(g.aliases > 0 && g.options.Stats, "Wrote %s for aliases whose member is not among the files: put makes members of them.", prose.Count(g.aliases, "file"))
	add(g.modules, "These are load modules, which put cannot rebuild from files: transmit keeps them whole.")
	add(g.Form == AsBinary && !d.RECFM.Fixed() && g.files > 0, "The files do not show where records of format %s end: --rdw keeps that.", d.RECFM)
	return notes
}
