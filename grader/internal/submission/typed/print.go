package typed

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Print is a call that does nothing but write to standard output or standard error.
type Print struct {
	Call *ast.CallExpr
	// ReturnsCount means that the call returns how many bytes it wrote, and an error.
	ReturnsCount bool
}

// PrintIn returns the print that stmt, a statement of file, consists of, or nil if stmt is anything else.
// Logging through package log or log/slog is a print, unless the log could be read back.
func (p *Package) PrintIn(file *ast.File, stmt ast.Stmt) *Print {
	expr, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return nil
	}
	call, ok := expr.X.(*ast.CallExpr)
	if !ok {
		return nil
	}
	if builtin := p.Builtin(call.Fun); builtin == "print" || builtin == "println" {
		return &Print{Call: call}
	}
	fn, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return nil
	}
	from, name := inspect.ImportedPackage(file, fn.X), fn.Sel.Name
	switch {
	case from == "fmt" && strings.HasPrefix(name, "Print"),
		from == "fmt" && strings.HasPrefix(name, "Fprint") && len(call.Args) > 0 && isStream(file, call.Args[0]),
		isStream(file, fn.X) && (name == "Write" || name == "WriteString"):
		return &Print{Call: call, ReturnsCount: true}
	case p.ownsLoggers && slices.Contains(loggingFuncs, name):
		if loggerSources[from] != "" || isLogger(p.Info.TypeOf(fn.X)) || p.selectsFromEmbeddedLogger(fn) {
			return &Print{Call: call}
		}
	}
	return nil
}

// loggingFuncs names the functions and methods of log and log/slog that write a message and then return.
var loggingFuncs = strings.Fields(`Print Printf Println Log LogAttrs Debug Info Warn Error
	DebugContext InfoContext WarnContext ErrorContext`)

// isStream reports whether x is os.Stdout, os.Stderr or io.Discard.
func isStream(file *ast.File, x ast.Expr) bool {
	selector, ok := x.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	name := inspect.ImportedPackage(file, selector.X) + "." + selector.Sel.Name
	return name == "os.Stdout" || name == "os.Stderr" || name == "io.Discard"
}

// isLogger reports whether t is the Logger type of log or log/slog, or a pointer to it.
func isLogger(t types.Type) bool {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && loggerSources[named.Obj().Pkg().Path()] != ""
}

// selectsFromEmbeddedLogger reports whether a selector names a method that a struct
// gets from a logger which is embedded in it.
func (p *Package) selectsFromEmbeddedLogger(selector *ast.SelectorExpr) bool {
	t := p.Underlying(selector.X)
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	fields, ok := t.(*types.Struct)
	// The loggers' methods are not declared to the type checker, so a method that it found is the student's.
	if !ok || p.Info.Uses[selector.Sel] != nil {
		return false
	}
	for field := range fields.Fields() {
		if field.Embedded() && isLogger(field.Type()) {
			return true
		}
	}
	return false
}

// findLoggers sets p.ownsLoggers, which means that every logger in the package writes to a standard
// stream. That is not so if the package points a logger elsewhere, or can be given one by its callers.
func (p *Package) findLoggers() {
	p.ownsLoggers = true
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			if p.redirectsLog(file, node) || p.exposesLogger(node) {
				p.ownsLoggers = false
			}
		}
	}
}

// redirectsLog reports whether node is a call that makes a logger write to anything but a standard stream.
func (p *Package) redirectsLog(file *ast.File, node ast.Node) bool {
	call, ok := node.(*ast.CallExpr)
	if !ok || len(call.Args) == 0 {
		return false
	}
	fn, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	switch inspect.ImportedPackage(file, fn.X) + "." + fn.Sel.Name {
	case "log.New", "log.SetOutput", "log/slog.NewTextHandler", "log/slog.NewJSONHandler":
		return !isStream(file, call.Args[0])
	case "log/slog.New":
		// A handler that has a type here is the student's own, and could do anything.
		return p.Underlying(call.Args[0]) != nil
	}
	return fn.Sel.Name == "SetOutput" && isLogger(p.Info.TypeOf(fn.X)) && !isStream(file, call.Args[0])
}

// exposesLogger reports whether node declares an exported function with a parameter that is a logger.
func (p *Package) exposesLogger(node ast.Node) bool {
	fn, ok := node.(*ast.FuncDecl)
	return ok && fn.Name.IsExported() && slices.ContainsFunc(fn.Type.Params.List, func(param *ast.Field) bool {
		return isLogger(p.Info.TypeOf(param.Type))
	})
}
