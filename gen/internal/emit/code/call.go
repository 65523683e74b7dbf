package code

import (
	"github.com/dave/jennifer/jen"
)

// DFSORTCall returns a call of a function in package utility.
func DFSORTCall(name string, args ...jen.Code) *jen.Statement {
	return jen.Qual(DFSORTPkg, name).Call(args...)
}

// DFSORTCode returns the utility.Code of the data.
func (f *File) DFSORTCode() *jen.Statement {
	if f.Encoding.Page.EBCDIC() {
		return jen.Qual(DFSORTPkg, "EBCDIC")
	}
	return jen.Qual(DFSORTPkg, "ASCII")
}

// TypedCall returns a call of a function in package typed.
func TypedCall(name string, args ...jen.Code) *jen.Statement {
	return jen.Qual(TypedPkg, name).Call(args...)
}
