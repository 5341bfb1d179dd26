package elastictest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/elastic/go-elasticsearch/v9/typedapi/core/bulk"
	"github.com/elastic/go-elasticsearch/v9/typedapi/types"
	"github.com/elastic/go-elasticsearch/v9/typedapi/types/enums/operationtype"
)

// An operation is one item of a bulk request.
type operation struct {
	kind     operationtype.OperationType
	id       string
	document object // the whole document, or the changes of an update
	lines    []byte
}

func parseBulk(body []byte) (operations []operation, err error) {
	if !bytes.HasSuffix(body, []byte("\n")) {
		return nil, errors.New("a bulk body must end in a newline")
	}
	for lines := slices.Collect(bytes.Lines(body)); len(lines) > 0; {
		op, used, err := parseOperation(lines)
		if err != nil {
			return nil, err
		}
		op.lines, lines = slices.Concat(lines[:used]...), lines[used:]
		operations = append(operations, op)
	}
	return operations, nil
}

func parseOperation(lines [][]byte) (op operation, used int, err error) {
	var head types.OperationContainer
	if err := decodeStrictly(lines[0], &head); err != nil {
		return op, 0, err
	}
	switch {
	case head.Delete != nil:
		return operation{kind: operationtype.Delete, id: *head.Delete.Id_}, 1, nil
	case head.Index != nil && len(lines) > 1:
		op = operation{kind: operationtype.Index, id: *head.Index.Id_}
		return op, 2, json.Unmarshal(lines[1], &op.document)
	case head.Update != nil && len(lines) > 1:
		var action types.UpdateAction
		if err := decodeStrictly(lines[1], &action); err != nil {
			return op, 0, err
		}
		return operation{kind: operationtype.Update, id: *head.Update.Id_, document: convert[object](action.Doc)}, 2, nil
	}
	return op, 0, fmt.Errorf("cannot read the action %s", lines[0])
}

func (op operation) result(status int, failure *types.ErrorCause) map[operationtype.OperationType]types.ResponseItem {
	return map[operationtype.OperationType]types.ResponseItem{op.kind: {Id_: &op.id, Status: status, Error: failure}}
}

func (x *standInIndex) bulk(body []byte) (int, any, error) {
	operations, err := parseBulk(body)
	var response bulk.Response
	for _, op := range operations {
		status, failure := x.apply(op)
		response.Errors = response.Errors || failure != nil
		response.Items = append(response.Items, op.result(status, failure))
	}
	return http.StatusOK, response, err
}

func (x *standInIndex) apply(op operation) (int, *types.ErrorCause) {
	old, exists := x.written[op.id]
	switch {
	case len(op.id) > 512:
		return http.StatusBadRequest, errorCause("action_request_validation_exception")
	case op.kind == operationtype.Delete && !exists:
		return http.StatusNotFound, nil
	case op.kind == operationtype.Delete:
		delete(x.written, op.id)
		return http.StatusOK, nil
	case op.kind == operationtype.Update && !exists:
		return http.StatusNotFound, errorCause("document_missing_exception")
	case op.kind == operationtype.Update:
		op.document = merged(old, op.document)
	}
	if !fits(op.document, x.mapping.Properties) {
		return http.StatusBadRequest, errorCause("document_parsing_exception")
	}
	if x.written[op.id] = op.document; exists {
		return http.StatusOK, nil
	}
	return http.StatusCreated, nil
}

func merged(old, changes object) object {
	result := maps.Clone(old)
	for key, value := range changes {
		inner, isObject := value.(object)
		if oldInner, wasObject := old[key].(object); isObject && wasObject {
			value = merged(oldInner, inner)
		}
		result[key] = value
	}
	return result
}

// fits reports whether every field is mapped and has a value of its type. A
// real server would guess a type for an unmapped field, which hides the fault.
func fits(document object, properties map[string]types.Property) bool {
	for name, value := range document {
		property, isMapped := properties[name]
		if value != nil && (!isMapped || !valueFits(value, property)) {
			return false
		}
	}
	return true
}

func valueFits(value any, property types.Property) bool {
	switch p := property.(type) {
	case *types.ObjectProperty:
		inner, ok := value.(object)
		return ok && fits(inner, p.Properties)
	case *types.BooleanProperty:
		return is[bool](value)
	case *types.IntegerNumberProperty, *types.LongNumberProperty:
		return is[float64](value)
	case *types.KeywordProperty:
		return is[string](value)
	case *types.TextProperty:
		return is[string](value) || is[[]any](value)
	}
	// The client has no type for OpenSearch's knn_vector, so both kinds are read alike.
	size := convert[struct{ Dims, Dimension int }](property)
	vector := convert[[]float64](value)
	return len(vector) == size.Dims+size.Dimension && slices.ContainsFunc(vector, func(x float64) bool { return x != 0 })
}

func is[T any](value any) bool {
	_, ok := value.(T)
	return ok
}
