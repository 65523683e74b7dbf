package bind

import (
	"maps"
	"slices"
	"strings"

	"github.com/cobgen/cobgen/gen/internal/dfsort/syntax"
	"github.com/cobgen/cobgen/gen/internal/source"
)

// A node is an element of a list of operands, with what the symbols make of it.
type node struct {
	*syntax.Node
	defined bool    // the word is a symbol, and so no keyword, though it may be spelt like one in another case
	symbol  string  // the symbol that starts with this node
	implied *format // the format that a symbol brings along
	item    *symbol // the copybook's item whose position in the input this is
	repeats []*node // of an operand, the later ones with its name
}

func newWord(pos source.Pos, word string) *node {
	return &node{Node: &syntax.Node{Pos: pos, Word: word}}
}

func nodesOf(list []*syntax.Node) []*node {
	nodes := make([]*node, len(list))
	for i, n := range list {
		nodes[i] = &node{Node: n}
	}
	return nodes
}

// list returns what a group holds, or the value of a key.
func (n *node) list() []*node { return nodesOf(n.List) }

// only reports whether the value of a key is one word, and that one of the given.
func (n *node) only(words ...string) bool { return len(n.List) == 1 && n.list()[0].is(words...) }

// occurrences returns an operand and those that repeat it.
func (n *node) occurrences() []*node { return append([]*node{n}, n.repeats...) }

// isKey reports whether n is KEY=value with one of the names.
func (n *node) isKey(names ...string) bool {
	return n != nil && n.Kind == syntax.Key && slices.Contains(names, n.Name())
}

// plain reports whether n is a word that is no symbol.
func (n *node) plain() bool { return n != nil && n.Kind == syntax.Word && !n.defined }

// is reports whether n is one of the given plain words, which are in upper case.
func (n *node) is(words ...string) bool { return n.plain() && slices.Contains(words, n.Name()) }

// nameOf returns a plain word in upper case, and nothing for any other node.
func nameOf(n *node) string {
	if !n.plain() {
		return ""
	}
	return n.Name()
}

func isNumber(n *node) bool {
	return n != nil && n.Kind == syntax.Word && n.Word != "" && strings.Trim(n.Word, decimalDigits) == ""
}

func describe(n *node) string {
	if n.is("") {
		return "nothing"
	}
	if n.Kind == syntax.Key {
		return n.Name()
	}
	return n.String()
}

// A bailout is the panic that abandons an operand once its error has been reported.
type bailout struct{}

// try reports whether parse ran to its end.
func try(parse func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (bailout{}) {
			panic(r)
		}
	}()
	parse()
	return true
}

// fail reports an error, and bails out.
func (c *binder) fail(at *node, format string, args ...any) {
	c.diags.Errorf(at.Pos, format, args...)
	panic(bailout{})
}

// expected bails out at an element that is not what the place asks for.
func (c *binder) expected(what string, n *node) {
	if n.Kind == syntax.Word && symbolName.MatchString(n.Word) && !isReserved(n.Name()) {
		hint := source.Suggest(n.Word, slices.Sorted(maps.Keys(c.symbols)))
		if len(c.symbols) == 0 {
			hint = "; symbols come from --symnames or --copybook"
		}
		c.fail(n, "expected %s, but %s is not a known symbol%s", what, n.Word, hint)
	}
	c.fail(n, "expected %s, found %s", what, describe(n))
}
