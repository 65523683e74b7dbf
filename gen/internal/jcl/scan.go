package jcl

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/card"
	"github.com/cobgen/cobgen/gen/internal/source"
)

// An entry is a statement as it was typed, with its continuations joined, or else a line that is none.
type entry struct {
	pos       source.Pos
	name      string
	operation string
	operands  card.Text
	data      []card.Text
}

// The operations of entries that have none.
const (
	nullStatement = "//"
	strayLine     = "data"
)

// A scanner cuts a file into entries.
type scanner struct{ lines []card.Text }

func scan(file *source.File) (entries []*entry) {
	s := &scanner{lines: withoutMargin(card.Lines(file))}
	for len(s.lines) > 0 {
		switch line := s.lines[0]; {
		case starts(line, "//*"), starts(line, "/*"), starts(line.Trim(), "%%"), line.IsComment():
			s.lines = s.lines[1:]
		case starts(line, "//"):
			entries = append(entries, s.statement())
		case IsStatement(line.Trim().String()): // indented by mistake; passing over it would merge two steps
			s.lines[0] = line.Trim()
		default:
			entries = append(entries, &entry{pos: line[0].Pos, operation: strayLine, data: s.lines[:1]})
			s.lines = s.lines[1:]
		}
	}
	return entries
}

// withoutMargin moves a job that is indented as a whole, as one copied from a document is, back to column 1.
func withoutMargin(lines []card.Text) []card.Text {
	margin := math.MaxInt
	for _, line := range lines {
		if text := line.Trim(); len(text) > 0 {
			margin = min(margin, len(line)-len(text))
		}
	}
	for i, line := range lines {
		lines[i] = line[min(margin, len(line)):]
	}
	return lines
}

func starts(line card.Text, prefix string) bool {
	return strings.HasPrefix(line[:min(len(line), len(prefix))].String(), prefix)
}

// take returns the next line without its slashes, its sequence number and a flag that stands alone.
func (s *scanner) take() card.Text {
	const flag = card.FlagColumn - 1
	text := s.lines[0]
	if s.lines = s.lines[1:]; text.IsNumbered() && (len(text) == card.Width || text[flag].Blank()) ||
		len(text) == card.FlagColumn && text[flag-1].Blank() {
		text = text[:flag]
	}
	return text[2:]
}

// continues passes over comments, and reports whether the next line can be the rest of a statement.
func (s *scanner) continues() bool {
	for len(s.lines) > 0 && (starts(s.lines[0], "//*") || len(s.lines[0]) == 0) {
		s.lines = s.lines[1:]
	}
	if len(s.lines) == 0 || len(s.lines[0]) < 3 || !starts(s.lines[0], "//") || !s.lines[0][2].Blank() {
		return false
	}
	word, _ := s.lines[0][2:].Word()
	return !slices.Contains(operations, upper(word))
}

var operations = strings.Fields("JOB EXEC DD PROC PEND SET INCLUDE EXPORT IF ELSE ENDIF " +
	"JCLLIB OUTPUT CNTL ENDCNTL COMMAND XMIT SCHEDULE NOTIFY")

func (s *scanner) statement() *entry {
	e := &entry{pos: s.lines[0][0].Pos}
	text := s.take()
	if len(text.Trim()) == 0 {
		e.operation = nullStatement
		return e
	}
	var word card.Text
	if !text[0].Blank() {
		word, text = text.Word()
		e.name = upper(word)
	}
	if text = text.Trim(); len(text) > 2 && upper(text[:3]) == "IF(" {
		word, text = text[:2], text[2:]
	} else {
		word, text = text.Word()
	}
	switch e.operation = upper(word); {
	case e.operation == "IF":
		e.operands = s.expression(text)
	case slices.Contains(operations, e.operation):
		e.operands = s.operands(text)
	case strings.Contains(e.operation, "="): // a continuation, but for the comma before it
		e.operands = s.operands(word)
	}
	if e.operation == "DD" {
		e.data = s.data(newStatement(e.pos, e.name, e.operands))
	}
	return e
}

// operands joins those that start in text with their continuations.
func (s *scanner) operands(text card.Text) (all card.Text) {
	for quoted := false; ; {
		var end int
		end, quoted = text.FieldEnd(quoted)
		all = append(all, text[:end]...)
		if end == 0 || !quoted && text[end-1].Char != ',' || !s.continues() {
			return all
		}
		const resume = card.ResumeColumn - len("//") - 1
		if text = s.take(); quoted && len(text)-len(text.Trim()) >= resume {
			text = text[resume:]
		} else {
			text = text.Trim()
		}
	}
}

var thenWord = regexp.MustCompile(`(?i)(^|[\s)])THEN(\s|$)`)

// expression returns what stands between IF and THEN.
func (s *scanner) expression(text card.Text) (all card.Text) {
	for {
		for rest := text; len(rest) > 0; {
			var word card.Text
			if word, rest = rest.Word(); thenWord.MatchString(word.String()) {
				return append(all, word[:len(word)-len("THEN")]...)
			} else if len(word) > 0 {
				all = append(append(all, word...), card.Column{Char: ' ', Pos: word[0].Pos})
			}
		}
		if !s.continues() {
			return all
		}
		text = s.take()
	}
}

// data returns the lines that belong to a DD statement.
func (s *scanner) data(dd *Statement) []card.Text {
	if !dd.InStream() {
		return nil
	}
	delimiter := unquote(dd.Parameters["DLM"]).String()
	endsAtStatement := dd.Has("*") && delimiter == ""
	if delimiter == "" {
		delimiter = "/*"
	}
	lines := s.lines
	for i, line := range lines {
		switch {
		case endsAtStatement && starts(line, "//"):
			s.lines = lines[i:]
		case starts(line, delimiter):
			s.lines = lines[i+1:]
		default:
			continue
		}
		return lines[:i:i]
	}
	for s.lines = nil; len(lines) > 0 && len(lines[len(lines)-1]) == 0; { // what an editor leaves at the end
		lines = lines[:len(lines)-1]
	}
	return lines
}
