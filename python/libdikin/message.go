package main

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"strconv"
)

// A message, in either direction, is the length of a JSON header in 8 bytes, the
// header, and then the arrays as 8-byte words. Numbers are little-endian.
const word = 8

// span places an array in a message, by its first word after the header and its
// number of words.
type span [2]int

// request is a message from Python.
type request struct {
	Task     string
	Settings settings
	// Data has the shape that the task gives it.
	Data  json.RawMessage
	words []byte
}

func decode(message []byte) (*request, error) {
	size, rest := binary.LittleEndian.Uint64(message), message[word:]
	r := &request{words: rest[size:]}
	return r, json.Unmarshal(rest[:size], r)
}

func array[T any](r *request, at span, convert func(uint64) T) []T {
	values := make([]T, at[1])
	for i := range values {
		values[i] = convert(binary.LittleEndian.Uint64(r.words[(at[0]+i)*word:]))
	}
	return values
}

func (r *request) floats(at span) []float64 { return array(r, at, math.Float64frombits) }

func (r *request) ints(at span) []int { return array(r, at, func(w uint64) int { return int(w) }) }

// fields holds the contents of an event by their names in Python.
type fields map[string]any

// encode returns the message of an event. Its header has the vectors apart, as spans,
// and the floats apart, as text, since JSON has no NaN.
func encode(kind string, contents fields) []byte {
	plain, floats, vectors := fields{}, map[string]string{}, map[string]span{}
	var words []byte
	for name, value := range contents {
		switch value := value.(type) {
		case float64:
			floats[name] = strconv.FormatFloat(value, 'g', -1, 64)
		case []float64:
			vectors[name] = span{len(words) / word, len(value)}
			for _, v := range value {
				words = binary.LittleEndian.AppendUint64(words, math.Float64bits(v))
			}
		default:
			plain[name] = value
		}
	}
	header, err := json.Marshal(fields{"kind": kind, "plain": plain, "floats": floats, "vectors": vectors})
	if err != nil {
		panic(err)
	}
	return append(append(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header...), words...)
}
