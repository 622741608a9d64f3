package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"
	"github.com/spf13/cobra"

	"dslist/engine"
	"dslist/internal/prose"
)

// receivedJSON is what receive says of a data set.
type receivedJSON struct {
	Name    string   `json:"name"`
	Volume  string   `json:"volume"`
	DSORG   string   `json:"dsorg"`
	RECFM   string   `json:"recfm"`
	LRECL   int      `json:"lrecl"`
	BLKSIZE int      `json:"blksize"`
	Members int      `json:"members"`
	From    string   `json:"sent_from"`
	Sent    string   `json:"sent"`
	Message []string `json:"message"`
}

type receiveOptions struct {
	engine.CopyOptions
	fromVolume, members string
	preview             bool
}

func (a *app) receiveCommand() *cobra.Command {
	var o receiveOptions
	cmd := &cobra.Command{
		Use:        "receive FILE [DSN]",
		Short:      "Put the data set of an XMIT file or an unload on a volume",
		SuggestFor: []string{"recv", "reload"},
		Long: `Put the data set of an XMIT file or an IEBCOPY unload on a volume, with its statistics, aliases and
load modules, and show the sender's message. FILE is a host file, - for standard input, or a member or
data set that holds one.

The data set keeps its name unless DSN is given. A new one goes to --volume, or else to the volume with
the most room; a library that exists gains the members. To look inside without a volume, use -i FILE.`,
		Example: `  dslist -i work01.3390 receive FILE134.xmi CBT.REVIEW
  dslist receive 'CBT.REVIEW(REVHELP)' MY.HELP --volume WORK01
  dslist receive FILE134.xmi --preview`,
		RunE: a.mounted(func(ctx context.Context, s *engine.System, args []string) error { return a.receive(ctx, s, args, o) }),
	}
	f := cmd.Flags()
	f.BoolVar(&o.preview, "preview", false, "show the message and what would be received, and change nothing")
	f.StringVar(&o.members, "members", "", "take only the members that fit `PATTERN`")
	f.StringVar(&o.fromVolume, "from-volume", "", "the volume `SER` of a FILE that is a data set")
	targetFlags(cmd, &o.CopyOptions)
	return cmd
}

func (a *app) receive(ctx context.Context, s *engine.System, args []string, o receiveOptions) error {
	path := args[0]
	if path == "-" {
		folder, err := os.MkdirTemp("", "dslist")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(folder) }() // only a copy
		// An archive is read out of order, which a pipe does not allow.
		path = filepath.Join(folder, "stdin")
		if err := afero.WriteReader(afero.NewOsFs(), path, interruptible(ctx, a.stdin)); err != nil {
			return err
		}
	}
	archive, err := s.OpenArchive(ctx, path, o.fromVolume)
	if err != nil {
		return err
	}
	to := engine.Name{Volume: a.volume}
	if len(args) > 1 {
		if len(archive.DataSets) > 1 {
			return fmt.Errorf("%s holds %d data sets, which cannot share one name: leave it out, or use -i and cp", args[0], len(archive.DataSets))
		}
		if to, err = a.name(s, args[1]); err != nil {
			return err
		}
	}
	a.showMessage(archive)
	list := []receivedJSON{}
	for _, d := range archive.DataSets {
		row, err := a.receiveOne(ctx, s, d, to, o)
		if err != nil {
			return err
		}
		if row.From, row.Message = archive.From, append([]string{}, archive.Message...); !archive.Sent.IsZero() {
			row.Sent = archive.Sent.Format("2006-01-02T15:04:05")
		}
		list = append(list, row)
	}
	if a.json {
		return a.printJSON(list)
	}
	return nil
}

func (a *app) showMessage(archive engine.ArchiveInfo) {
	if len(archive.Message) == 0 {
		return
	}
	a.say("Message from %s:", archive.From)
	for _, line := range archive.Message {
		a.say("  %s", line)
	}
}

// noteMessage shows on standard error the message that came with a data set in an XMIT file.
func (a *app) noteMessage(s *engine.System, d engine.DataSet) {
	if archive, err := s.DescribeArchive(d.Name.Volume); err == nil && len(archive.Message) > 0 {
		a.notes(append(engine.Notes{archive.Path + " has a message from " + archive.From + ":"}, archive.Message...))
	}
}

func (a *app) receiveOne(ctx context.Context, s *engine.System, d engine.DataSet, to engine.Name, o receiveOptions) (row receivedJSON, err error) {
	if o.members != "" || o.preview && d.Library {
		if o.Members, err = fitting(ctx, s, d.Name, o.members); err != nil {
			return row, err
		}
	}
	count, verb, place := len(o.Members), "Would receive", ""
	if !o.preview {
		result, err := s.Receive(ctx, d.Name, to, o.CopyOptions)
		if err := a.copied(result, o.CopyOptions, err); err != nil {
			return row, err
		}
		if d, err = s.Stat(result.To); err != nil {
			return row, err
		}
		if count, verb, row.Volume = len(result.Copied), "Received", d.Name.Volume; row.Volume != "" {
			place = " on " + row.Volume
		}
	}
	row.Name, row.DSORG, row.Members = spell(s, d.Name), d.DSORG, count
	row.RECFM, row.LRECL, row.BLKSIZE = d.RECFM.String(), d.LRECL, d.BlockSize
	a.say("%s %s%s: %s %s%s", verb, row.Name, place, d.DSORG, d.Format, withMembers(d.Library, count))
	return row, nil
}

func withMembers(library bool, count int) string {
	if !library {
		return ""
	}
	return ", " + prose.Count(count, "member")
}

func (a *app) transmitCommand() *cobra.Command {
	var o engine.TransmitOptions
	var message string
	cmd := &cobra.Command{
		Use:        "transmit DSN FILE",
		Short:      "Write a library or a sequential data set as an XMIT file",
		SuggestFor: []string{"xmit"},
		Long: `Write a library, the members that fit DSN(PATTERN), or a sequential data set as an XMIT file,
for TSO's RECEIVE or Hercules's dasdload. A FILE of - is standard output.`,
		Example: `  dslist transmit TEST.COBOL cobol.xmi
  dslist transmit 'TEST.COBOL(PAY*)' pay.xmi --message "$(cat readme.txt)"`,
	}
	f := cmd.Flags()
	f.StringVar(&message, "message", "", "`TEXT` to show to whoever receives it")
	f.StringVar(&o.To, "to", "", "the addressee, as `NODE.USER`")
	f.BoolVar(&o.Replace, "replace", false, "replace FILE if it exists")
	cmd.RunE = a.mounted(func(ctx context.Context, s *engine.System, args []string) (err error) {
		var n engine.Name
		if n, o.Members, err = a.selection(ctx, s, args[0]); err != nil {
			return err
		}
		for line := range strings.Lines(message) {
			o.Message = append(o.Message, strings.TrimRight(line, "\r\n"))
		}
		if args[1] == "-" {
			if a.toTerminal {
				return usagef("an XMIT file is binary: redirect standard output, or name a file")
			}
			_, err = s.Transmit(ctx, n, a.out, o)
			return err
		}
		if _, err = s.TransmitFile(ctx, n, args[1], o); errors.Is(err, engine.ErrExists) {
			return fmt.Errorf("%w; --replace replaces it", err)
		}
		return err
	})
	return cmd
}
