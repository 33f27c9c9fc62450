package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"example.com/shall/internal/table/model"
	"example.com/shall/internal/table/tablefile"
	"example.com/shall/internal/text/transcribe"
)

// This file lets a document stand wherever a table does.

func hasEnding(path string, endings ...string) bool {
	return slices.Contains(endings, strings.ToLower(filepath.Ext(path)))
}

// isDocument goes by the ending. Formats that cannot be read count too, since
// the reader of documents says what to do with them.
func isDocument(arg string) bool {
	return hasEnding(arg, ".docx", ".docm", ".doc", ".zip", ".txt", ".pdf", ".rtf", ".odt")
}

// takeDocuments gives --clause to each command that takes a table.
func takeDocuments(cmd *cobra.Command) *cobra.Command {
	for _, sub := range cmd.Commands() {
		takeDocuments(sub)
	}
	if (strings.Contains(cmd.Use, "TABLE") || strings.Contains(cmd.Use, "OLD")) && cmd.Flag("clause") == nil {
		cmd.Flags().String("clause", "", "of a document given for a table, take the machine of clause `N`")
	}
	return cmd
}

func clauseFlag(cmd *cobra.Command) string {
	if flag := cmd.Flag("clause"); flag != nil {
		return strings.TrimSuffix(strings.TrimSpace(flag.Value.String()), ".")
	}
	return ""
}

// loadDraft reads a table, or imports a document's machine. Either may have unread parts.
func loadDraft(cmd *cobra.Command, arg string) (*model.Table, error) {
	if !isDocument(arg) {
		if clauseFlag(cmd) != "" {
			return nil, fmt.Errorf("--clause chooses a machine of a document, and %s is a table", arg)
		}
		return tablefile.LoadDraft(arg)
	}
	res, err := importMachine(cmd, arg, nil, false)
	if err != nil {
		return nil, err
	}
	return res.Table, nil
}

// loadTable is loadDraft for a command that needs every step.
func loadTable(cmd *cobra.Command, arg string) (*model.Table, error) {
	t, err := loadDraft(cmd, arg)
	switch {
	case err != nil:
		return nil, err
	case len(t.Unread) == 0:
		return t, nil
	case !isDocument(arg):
		return nil, t.Unread.Err()
	}
	return nil, fmt.Errorf(`%s: "shall %s" needs every step, and the machine has %s; make a table of it with "shall import", and resolve what that lists`,
		arg, cmd.Name(), english.Plural(len(t.Unread), "unread part", ""))
}

// importMachine reads the machine that --clause names, in the words of base if there is one.
func importMachine(cmd *cobra.Command, path string, base *transcribe.Base, partial bool) (*transcribe.Result, error) {
	file, err := transcribe.ReadFile(path)
	if err != nil {
		return nil, err
	}
	naming := transcribe.Naming{File: filepath.Base(path)}
	if naming.File[0] <= '9' { // as 3GPP's files are named, and a table cannot be
		naming.File = "ts" + naming.File
	}
	res, err := transcribe.Import(file, base, transcribe.Options{Clause: clauseFlag(cmd), Partial: partial}, naming)
	if err == nil && len(res.Table.Unread) > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: %s is read in part; \"shall import\" lists what is unread\n", path)
	}
	return res, err
}
