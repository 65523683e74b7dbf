package syntax

import (
	"fmt"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/source"
)

// A Node is one element of a list of operands.
type Node struct {
	Pos  source.Pos
	Kind Kind
	Word string // as typed; of a constant, what stands before the apostrophe
	Text string // of a constant

	// List is what a group holds, or the value of KEY=value, KEY=(values) or KEY(values). There it is never empty.
	// The +n or -n after a Y constant, or after the pattern of a date, is its last element.
	List []*Node
}

// A Kind is a kind of node.
type Kind uint8

// The kinds.
const (
	Word     Kind = iota // it is empty between two commas
	Constant             // C'text'
	Group                // (list)
	Key                  // KEY=value
	Column               // word:
)

// Name returns the node's word in upper case.
func (n *Node) Name() string { return strings.ToUpper(n.Word) }

// String returns the node in one spelling, however it was typed.
func (n *Node) String() string {
	switch n.Kind {
	case Constant:
		return n.Name() + "'" + strings.ReplaceAll(n.Text, "'", "''") + "'" + Spell(n.List)
	case Group:
		return "(" + Spell(n.List) + ")"
	case Column:
		return n.Name() + ":"
	case Key:
		if patternKeyword.MatchString(n.Name()) && n.List[0].Kind == Constant && n.List[0].Word == "" {
			return n.Name() + "=(" + strings.ToUpper(n.List[0].Text) + ")" + Spell(n.List[1:])
		}
		if len(n.List) == 1 && n.List[0].Kind == Word {
			return n.Name() + "=" + Spell(n.List)
		}
		return n.Name() + "=(" + Spell(n.List) + ")"
	}
	return n.Name()
}

// Spell returns a list of nodes as [Node.String] does one.
func Spell[N fmt.Stringer](nodes []N) string {
	words := make([]string, len(nodes))
	for i, n := range nodes {
		words[i] = n.String()
	}
	return strings.Join(words, ",")
}
