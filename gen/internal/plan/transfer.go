package plan

// A Release is a RELEASE statement with a FROM phrase. It has one of From, Literal and Function.
type Release struct {
	Text   string // the statement, for comments
	Record *Item  // nil with the FILE phrase, whose implicit record is described as the operand is

	From     *Item
	Literal  *Literal
	Function *Function
}

// A Function is an operand whose value the caller passes.
type Function struct {
	Name     string
	National bool
}

// A Return is a RETURN statement with an INTO phrase.
type Return struct {
	Text string
	Into *Item

	// As is the record whose description the MOVE follows. If it is nil, the move is a group move of the record at
	// its current length.
	As *Item
}
