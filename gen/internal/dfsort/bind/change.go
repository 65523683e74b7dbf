package bind

import "github.com/cobgen/cobgen/gen/internal/plan"

// lookup binds CHANGE, and NOMATCH if it is not nil.
func (b *builder) lookup(f field, change, noMatch *node) (plan.Content, int) {
	r := b.cursor(change)
	size := r.number("the length of the result", 1, maxPosition)
	table := plan.Lookup{Field: f.Field}
	for len(table.Entries) == 0 || !r.done() {
		r.expand()
		var match plan.Cond
		if n := r.next("a constant to find"); isBits(n) {
			bits := f
			bits.format = formats["BI"]
			match = (&condBinder{scope: b.scope}).patternTest(n, bits)
		} else {
			match = asText(plan.Relation{}, f, b.textConstant(n, f.Size))
		}
		table.Entries = append(table.Entries, plan.Entry{Match: match, Content: b.replacement(r, size)})
	}
	if noMatch != nil {
		r := b.cursor(noMatch)
		table.Default = b.replacement(r, size)
		r.finish()
	}
	return table, size
}

func (b *builder) replacement(r *cursor, size int) plan.Content {
	if r.expand(); !startsField(r.peek(0)) {
		n := r.next("a constant or a field to set")
		t := b.text(n, n.Name())
		if len(t.bytes) > size {
			b.fail(n, "%s is longer than the %d bytes of the result", n, size)
		}
		return plan.Constant(t.fit(size))
	}
	f := b.field(r, nil)
	if f.Size > size {
		b.fail(f.at, "the field %s is longer than the %d bytes of the result", f.Name, size)
	}
	return plan.Copied{Field: f.Field}
}
