package unquerybeam

import (
	"bytes"
	"encoding/gob"
)

// A message is what passes between machines. Both ends run the same binary, so
// the encoding needs no version.
type message interface{ job | part }

func encode[M message](m *M) ([]byte, error) {
	var encoded bytes.Buffer
	err := gob.NewEncoder(&encoded).Encode(m)
	return encoded.Bytes(), err
}

func decode[M message](encoded []byte) (*M, error) {
	m := new(M)
	return m, gob.NewDecoder(bytes.NewReader(encoded)).Decode(m)
}
