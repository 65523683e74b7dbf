package bind

import (
	"slices"

	"github.com/cobgen/cobgen/gen/internal/plan"
)

// A line collects the parts of a record of text, from left to right.
type line struct {
	parts []plan.Part
	end   int
	space byte
}

func (t *operator) newLine() *line { return &line{space: t.space()} }

func (l *line) put(at int, text string, size int, content plan.Content) {
	l.pad(at)
	l.parts, l.end = append(l.parts, plan.Part{Text: text, Offset: l.end, Size: size, Content: content}), l.end+size
}

// pad adds spaces up to an offset.
func (l *line) pad(to int) {
	if to > l.end {
		l.text(l.end, slices.Repeat([]byte{l.space}, to-l.end))
	}
}

// text adds a constant, as one part with any that it follows.
func (l *line) text(at int, text []byte) {
	if len(text) == 0 {
		return
	}
	l.pad(at)
	if last := len(l.parts) - 1; last >= 0 {
		if before, ok := l.parts[last].Content.(plan.Constant); ok && len(before) == l.parts[last].Size {
			text, l.end, l.parts = slices.Concat(before, text), l.parts[last].Offset, l.parts[:last]
		}
	}
	l.put(l.end, "text", len(text), plan.Constant(text))
}
