package value

import (
	"reflect"
	"strings"
	"sync"
)

// An Adapter converts between a private type, whose fields are not exported, and a
// plain type, which a [Value] can represent directly.
type Adapter struct {
	Build reflect.Value // a func(plain) private
	Read  reflect.Value // a func(private) (plain, error)
}

// Adapters maps each private type to its [Adapter]. A nil map is valid and adapts nothing.
type Adapters map[reflect.Type]Adapter

// Most values have one of these two types, so the conversions test for them first.
var (
	stringType = reflect.TypeFor[string]()
	intType    = reflect.TypeFor[int]()
)

// isBigInt reports whether t is *big.Int. It compares names, so that math/big is not
// linked into every worker.
func isBigInt(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && t.Elem().PkgPath() == "math/big" && t.Elem().Name() == "Int"
}

// isTime reports whether t is time.Time.
func isTime(t reflect.Type) bool { return t.PkgPath() == "time" && t.Name() == "Time" }

// A fieldList describes the exported fields of a struct type, which are the fields
// that a [Record] holds.
type fieldList struct {
	names      []string
	indexes    []int  // the index of each field in the struct
	recordText string // the names separated by spaces, as in the Text of a Record
}

// fieldLists caches a *fieldList for each reflect.Type. Without it, listing fields
// would cost more than all the rest of converting a large value.
var fieldLists sync.Map

// exportedFields returns the exported fields of the struct type t, in declaration order.
// The result is shared and must not be changed.
func exportedFields(t reflect.Type) *fieldList {
	if cached, ok := fieldLists.Load(t); ok {
		return cached.(*fieldList)
	}
	fields := new(fieldList)
	for i := range t.NumField() {
		if field := t.Field(i); field.IsExported() {
			fields.names = append(fields.names, field.Name)
			fields.indexes = append(fields.indexes, i)
		}
	}
	fields.recordText = strings.Join(fields.names, " ")
	fieldLists.Store(t, fields)
	return fields
}
