package view

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/cobol/bind"
	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/source"
)

const fillerName = "FILLER"

// An entry is one item of a layout. Its JSON form is part of the command's contract.
type entry struct {
	Record     string  `json:"record"`
	Level      int     `json:"level"`
	Name       string  `json:"name"`
	Offset     int     `json:"offset"`
	Length     int     `json:"length"`
	BitOffset  int     `json:"bitOffset"`
	BitLength  int     `json:"bitLength"`
	Implicit   bool    `json:"implicit"`
	Type       string  `json:"type,omitzero"`
	Occurs     *occurs `json:"occurs,omitzero"`
	Redefines  string  `json:"redefines,omitzero"`
	Key        int     `json:"key,omitzero"`
	Descending bool    `json:"descending,omitzero"`

	depth int
}

type occurs struct {
	Min         int    `json:"min"`
	Max         int    `json:"max"`
	DependingOn string `json:"dependingOn,omitzero"`
}

// entries lists an item and its members in source order.
func entries(record bind.Record, item *plan.Item, depth int) []entry {
	e := entry{
		Record: record.Name, Level: item.Level, Name: item.Name, Implicit: item.Implicit,
		Offset: item.Offset, Length: item.Size, BitOffset: item.FirstBit(), BitLength: 8 * item.Size,
		Key: record.Keys[item].Rank, Descending: record.Keys[item].Descending, depth: depth,
	}
	if item.Category != plan.Group && !item.Implicit {
		e.Type = item.Text
	}
	if item.Form == plan.Bits {
		e.BitLength = item.Bits
	}
	if item.Redefines != nil {
		e.Redefines = item.Redefines.Name
	}
	if table := item.Occurs; table != nil {
		e.Occurs = &occurs{Min: table.Min, Max: table.Max}
		if table.Count != nil {
			e.Occurs.DependingOn = table.Count.Name
		}
	}
	list := []entry{e}
	for _, child := range item.Children {
		list = append(list, entries(record, child, depth+1)...)
	}
	for _, renaming := range item.Renames {
		list = append(list, entries(record, renaming, depth)...)
	}
	return list
}

// LayoutJSON writes one array of every item of the records.
func LayoutJSON(w io.Writer, records []bind.Record) error {
	array := jsonArray{out: bufio.NewWriter(w)}
	for _, record := range records {
		for _, e := range entries(record, record.Whole, 0) {
			if err := array.add([]byte(jsonText(e))); err != nil {
				return err
			}
		}
	}
	if err := array.flush(); err != nil {
		return err
	}
	return array.out.Flush()
}

// LayoutTable writes a table of every item of the records.
func LayoutTable(w io.Writer, records []bind.Record) error {
	rows := [][]string{{"OFFSET", "LENGTH", "ITEM", "TYPE", "NOTES"}}
	for i, record := range records {
		if i > 0 {
			rows = append(rows, nil)
		}
		for _, e := range entries(record, record.Whole, 0) {
			name := fmt.Sprintf("%s%02d %s", strings.Repeat("  ", e.depth), e.Level, e.Name)
			rows = append(rows, []string{
				inBytes(e.BitOffset), inBytes(e.BitLength),
				source.Printable(name), source.Printable(e.Type), source.Printable(e.notes()),
			})
		}
	}
	t := newTable(bufio.NewWriter(w), []bool{true, true, false, false, false})
	for _, row := range rows {
		if err := t.add(row); err != nil {
			return err
		}
	}
	if err := t.flush(); err != nil {
		return err
	}
	return t.out.Flush()
}

// inBytes shows a number of bits as bytes, and any bits that are left as in "2+3b".
func inBytes(bits int) string {
	switch {
	case bits%8 == 0:
		return strconv.Itoa(bits / 8)
	case bits < 8:
		return fmt.Sprintf("%db", bits)
	}
	return fmt.Sprintf("%d+%db", bits/8, bits%8)
}

func (e entry) notes() string {
	var notes []string
	switch {
	case e.Descending:
		notes = append(notes, fmt.Sprintf("key %d, descending", e.Key))
	case e.Key > 0:
		notes = append(notes, fmt.Sprintf("key %d, ascending", e.Key))
	case e.Implicit:
		notes = append(notes, "implicit filler")
	case e.Name == fillerName:
		notes = append(notes, "filler")
	}
	if e.Redefines != "" {
		notes = append(notes, "redefines "+e.Redefines)
	}
	if e.Occurs != nil {
		notes = append(notes, e.Occurs.String())
	}
	return strings.Join(notes, "; ")
}

func (o *occurs) String() string {
	text := fmt.Sprintf("occurs %d", o.Max)
	if o.Min != o.Max {
		text = fmt.Sprintf("occurs %d to %d", o.Min, o.Max)
	}
	if o.DependingOn != "" {
		text += " depending on " + o.DependingOn
	}
	return text
}
