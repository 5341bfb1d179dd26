package plurnk

import "encoding/json"

// A Status is the signal of SEND. The codes mean what they do in HTTP, and any
// integer parses.
type Status int

// The codes that agents and runtimes commonly exchange.
const (
	StatusProcessing Status = 102 // keep the loop going

	StatusOK        Status = 200 // the final answer
	StatusCreated   Status = 201
	StatusAccepted  Status = 202
	StatusNoContent Status = 204

	StatusSeeOther          Status = 303
	StatusNotModified       Status = 304
	StatusTemporaryRedirect Status = 307

	StatusBadRequest           Status = 400 // a broken statement
	StatusForbidden            Status = 403
	StatusNotFound             Status = 404
	StatusConflict             Status = 409
	StatusGone                 Status = 410
	StatusContentTooLarge      Status = 413
	StatusRangeNotSatisfiable  Status = 416
	StatusUnprocessableContent Status = 422
	StatusTooManyRequests      Status = 429

	StatusInternalServerError Status = 500
	StatusNotImplemented      Status = 501
	StatusServiceUnavailable  Status = 503
	StatusGatewayTimeout      Status = 504
)

// A Class is a family of status codes.
type Class string

// The classes.
const (
	ClassUnknown       Class = "unknown"       // outside 100–599
	ClassInformational Class = "informational" // 1xx: the turn goes on
	ClassSuccess       Class = "success"       // 2xx: a final delivery
	ClassRedirection   Class = "redirection"   // 3xx: a handover to another agent or address
	ClassClientError   Class = "client error"  // 4xx: the model's fault
	ClassServerError   Class = "server error"  // 5xx: the runtime's fault
)

// Class returns the family of the code.
func (s Status) Class() Class {
	if s < 100 || s > 599 {
		return ClassUnknown
	}
	return [...]Class{ClassInformational, ClassSuccess, ClassRedirection, ClassClientError, ClassServerError}[s/100-1]
}

// Class returns the family of the status, or [ClassUnknown] if there is none.
func (s *Send) Class() Class {
	if s.Status == nil {
		return ClassUnknown
	}
	return s.Status.Class()
}

// JSON returns the body if it is valid JSON, and otherwise nil.
func (s *Send) JSON() json.RawMessage {
	if body := json.RawMessage(s.Body); json.Valid(body) {
		return body
	}
	return nil
}

// Report returns the statement that tells the model of the error: a SEND[400]
// to err://lexer, err://parser or err://visitor, with the error's JSON as its body.
// The message there names a close tag that is missing.
func (e *ParseError) Report() *Send {
	named := *e
	named.Message = e.messageWithTag()
	body, _ := json.Marshal(named) // numbers and strings always encode
	return &Send{Header: Header{Path: "err://" + Path(e.Source)}, Status: new(StatusBadRequest), Body: string(body)}
}
