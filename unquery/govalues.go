package unquery

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/triglot/triglot/internal/panics"
	"github.com/triglot/triglot/unquery/internal/eval"
	"github.com/triglot/triglot/unquery/internal/jsonread"
	"github.com/triglot/triglot/unquery/internal/value"
)

// function is a Go function that templates can call.
type function struct {
	arity int
	call  func(ctx context.Context, args []any) (any, error)
}

func (s *settings) externals() map[string]eval.External {
	externals := make(map[string]eval.External, len(s.functions))
	for name, f := range s.functions {
		externals[name] = func(ctx context.Context, args []value.Value) (_ value.Value, err error) {
			defer panics.Catch(&err)
			converted := make([]any, len(args))
			for i, arg := range args {
				converted[i] = toGo(arg)
			}
			result, err := f.call(ctx, converted)
			if err != nil {
				return value.Value{}, err
			}
			return s.fromGo(result)
		}
	}
	return externals
}

// toGo returns a copy of v that shares nothing with it.
func toGo(v value.Value) any {
	switch v.Kind() {
	case value.Bool:
		return v.Bool()
	case value.Int:
		return v.Int()
	case value.Float:
		return v.Float()
	case value.String:
		return v.Keep().Text()
	case value.Array:
		items := make([]any, v.Len())
		for i, item := range v.Items() {
			items[i] = toGo(item)
		}
		return items
	case value.Object:
		members := make(map[string]any, v.Len())
		for key, member := range v.Members() {
			members[strings.Clone(key)] = toGo(member)
		}
		return members
	}
	return nil
}

// fromGo converts the usual scalars itself, and the rest through JSON.
func (s *settings) fromGo(v any) (value.Value, error) {
	switch v := v.(type) {
	case nil:
		return value.Value{}, nil
	case bool:
		return value.NewBool(v), nil
	case int:
		return value.NewInt(int64(v)), nil
	case int64:
		return value.NewInt(v), nil
	case float64:
		return value.NewFloat(v), nil
	case string:
		if utf8.ValidString(v) {
			return value.NewString(v), nil
		}
	}
	text, err := json.Marshal(v)
	if err != nil {
		return value.Value{}, err
	}
	converted, err := jsonread.Parse(text, s.limits.MaxDataDepth)
	if err != nil {
		return value.Value{}, s.limits.explain(errors.Unwrap(err))
	}
	return converted, nil
}
