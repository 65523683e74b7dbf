package layout

import (
	"cmp"
	"slices"

	"github.com/cobgen/cobgen/gen/internal/plan"
	"github.com/cobgen/cobgen/gen/internal/source"
)

// Part returns one occurrence of d as a record of its own, or nil if it has errors. A fault elsewhere in d's record is
// one only if it could change d.
func (b *Builder) Part(d *Decl, diags *source.List) *Record {
	if d.Parent == nil {
		return b.Record(d, diags)
	}
	if b.parts[d] == nil {
		b.parts[d] = b.newPart(d)
	}
	return b.parts[d].reported(diags)
}

func (b *Builder) newPart(d *Decl) *Record {
	part := &Record{Decl: d, items: map[*Decl]*plan.Item{}}
	var problems source.List
	whole := b.Record(d, &problems)
	if whole != nil && whole.Unsteady(d) == "" {
		return whole.copyPart(d)
	}
	p := placer{b, part, &part.problems}
	if d.Level != 66 && !d.inheritsFault() {
		if n := p.describe(d, nil); p.standsAlone(n) {
			if !part.problems.HasErrors() {
				p.placeRecord(n)
			}
			return part
		}
	}
	if whole != nil {
		problems.Errorf(d.Pos, "%s is not supported as an operand: its layout depends on the count of %s", d, whole.cause)
	}
	part.problems.Add(problems.All()...)
	return part
}

// standsAlone reports whether n has the same layout wherever it starts.
func (p placer) standsAlone(n *node) bool {
	return p.tableBoundary(n) == 1 && (!n.isBits() || len(n.members) == 0)
}

// inheritsFault reports whether a group around d has a fault that could hide a clause for d: one that is not after d.
func (d *Decl) inheritsFault() bool {
	matters := func(problem source.Diagnostic) bool {
		at := problem.Pos
		return at.File != d.Pos.File || cmp.Or(at.Line-d.Pos.Line, at.Column-d.Pos.Column) < 0
	}
	return d.Parent.enclosing(func(group *Decl) bool { return slices.ContainsFunc(group.Problems, matters) }) != nil
}

// copyPart copies one occurrence of an item of r, without values or conditions.
func (r *Record) copyPart(d *Decl) *Record {
	original := r.items[d]
	c := copier{origin: original.FirstBit(), copies: map[*plan.Item]*plan.Item{}}
	part := &Record{Item: c.copy(original, nil), Decl: d, items: map[*Decl]*plan.Item{}}
	for _, item := range c.copies {
		c.relink(item)
		if item.End() > part.Size { // see synchronizeTable
			locate(part.Item, 0, item.End()*8)
		}
	}
	d.Walk(func(d *Decl) { part.items[d] = c.copies[r.items[d]] })
	return part
}

// A copier copies items to a record that starts at the bit origin of theirs.
type copier struct {
	origin int
	copies map[*plan.Item]*plan.Item
}

func (c copier) copy(original, parent *plan.Item) *plan.Item {
	item := &plan.Item{
		Field: original.Field, Pos: original.Pos, Level: original.Level, Implicit: original.Implicit,
		Parent: parent, Redefines: original.Redefines,
	}
	c.copies[original] = item
	length := original.Size * 8
	if original.Form == plan.Bits {
		length = original.Bits
	}
	locate(item, original.FirstBit()-c.origin, length)
	item.Length.Min = max(item.Size-(original.Length.Max-original.Length.Min), 0)
	item.Tables = nil
	if parent != nil {
		item.Tables = parent.Tables
		if original.Occurs != nil {
			item.Occurs = new(*original.Occurs)
			item.Tables = append(slices.Clip(item.Tables), item)
		}
	}
	for _, child := range original.Children {
		item.Children = append(item.Children, c.copy(child, item))
	}
	return item
}

// relink points an item at the copies of those that it refers to.
func (c copier) relink(item *plan.Item) {
	item.Redefines, item.Tail = c.copies[item.Redefines], c.copies[item.Tail]
	if occurs := item.Occurs; occurs != nil && occurs.Count != nil {
		occurs.Count = c.copies[occurs.Count]
		occurs.Outside = occurs.Count == nil
	}
}
