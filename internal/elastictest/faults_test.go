package elastictest

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"testing/iotest"

	"github.com/elastic/go-elasticsearch/v9/typedapi/core/bulk"
)

// A step is one request on its way to the server.
type step struct {
	number   int    // from 0, within the run
	endpoint string // such as "_bulk"
	method   string
	body     []byte
	// forward sends a body, the step's own or another, to the server.
	forward func(body []byte) (*http.Response, error)
}

// A fault answers a step in place of the server, or alters the server's answer.
type fault func(step) (*http.Response, error)

func noFault(s step) (*http.Response, error) { return s.forward(s.body) }

// A faultyTransport records the steps of a run and passes each to its fault.
type faultyTransport struct {
	next  http.RoundTripper
	fault fault
	steps []step
}

func (f *faultyTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	s := step{number: len(f.steps), endpoint: path.Base(r.URL.Path), method: r.Method}
	if r.Body != nil {
		defer r.Body.Close()
		var err error
		if s.body, err = io.ReadAll(r.Body); err != nil {
			return nil, err
		}
	}
	s.forward = func(body []byte) (*http.Response, error) {
		out, err := http.NewRequestWithContext(r.Context(), r.Method, r.URL.String(), bytes.NewReader(body))
		if err != nil {
			return nil, err
		}
		out.Header = r.Header
		return f.next.RoundTrip(out)
	}
	f.steps = append(f.steps, s)
	return f.fault(s)
}

func when(applies func(step) bool, f fault) fault {
	return func(s step) (*http.Response, error) {
		if applies(s) {
			return f(s)
		}
		return noFault(s)
	}
}

func respond(status int, body []byte) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	recorder.WriteHeader(status)
	_, err := recorder.Write(body)
	return recorder.Result(), err
}

func refuse(status int, kind string) fault {
	return func(step) (*http.Response, error) {
		_, reply := refusal(status, kind)
		return respond(status, encode(reply))
	}
}

func answer(status int, body string) fault {
	return func(step) (*http.Response, error) { return respond(status, []byte(body)) }
}

func dropConnection(step) (*http.Response, error) { return nil, io.ErrUnexpectedEOF }

// alter lets the server carry a step out, and then changes the body of its reply.
func alter(change func(reply []byte) io.Reader) fault {
	return func(s step) (*http.Response, error) {
		response, err := noFault(s)
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		reply, err := io.ReadAll(response.Body)
		altered := *response
		altered.Body = io.NopCloser(change(reply))
		return &altered, err
	}
}

func cutReplyShort(s step) (*http.Response, error) {
	return alter(func(reply []byte) io.Reader {
		return io.MultiReader(bytes.NewReader(reply[:len(reply)/2]), iotest.ErrReader(io.ErrUnexpectedEOF))
	})(s)
}

func alterJSON(change func(reply object)) fault {
	return alter(func(data []byte) io.Reader {
		reply := convert[object](json.RawMessage(data))
		change(reply)
		return bytes.NewReader(encode(reply))
	})
}

// afterSuccess lets the server carry a step out, and then answers with the fault.
func afterSuccess(f fault) fault {
	return func(s step) (*http.Response, error) {
		response, err := noFault(s)
		if err != nil {
			return nil, err
		}
		response.Body.Close()
		return f(s)
	}
}

// refuseItems keeps the chosen items of a bulk request from the server, and
// gives them the status in a reply of 200.
func refuseItems(status int, chosen func(operation) bool) fault {
	return when(func(s step) bool { return s.endpoint == "_bulk" }, func(s step) (*http.Response, error) {
		operations, err := parseBulk(s.body)
		if err != nil {
			return nil, err
		}
		var rest []byte
		var refused []int
		for i, op := range operations {
			if chosen(op) {
				refused = append(refused, i)
			} else {
				rest = append(rest, op.lines...)
			}
		}
		reply, err := forwardBulk(s, rest)
		if err != nil {
			return nil, err
		}
		for _, i := range refused {
			reply.Errors = true
			reply.Items = slices.Insert(reply.Items, i, operations[i].result(status, errorCause("injected_exception")))
		}
		return respond(http.StatusOK, encode(reply))
	})
}

func forwardBulk(s step, body []byte) (reply bulk.Response, err error) {
	if len(body) == 0 {
		return reply, nil
	}
	response, err := s.forward(body)
	if err != nil {
		return reply, err
	}
	defer response.Body.Close()
	return reply, json.NewDecoder(response.Body).Decode(&reply)
}
