package cluster

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"iter"
	"slices"
)

// encode makes a message for the runner to carry, which then needs a coder for nothing but bytes.
func encode[T any](value *T) ([]byte, error) {
	var message bytes.Buffer
	err := gob.NewEncoder(&message).Encode(value)
	return message.Bytes(), err
}

func decode[T any](message []byte) (*T, error) {
	value := new(T)
	return value, gob.NewDecoder(bytes.NewReader(message)).Decode(value)
}

// collect decodes the results of n tasks, and puts them in order. Of two attempts at one task, either will do.
func collect[T any](messages iter.Seq[[]byte], n int, task string, index func(*T) int) ([]*T, error) {
	results := make([]*T, n)
	for message := range messages {
		result, err := decode[T](message)
		if err != nil {
			return nil, err
		}
		results[index(result)] = result
	}
	if i := slices.Index(results, nil); i >= 0 {
		return nil, fmt.Errorf("the runner has lost the result of %s %d", task, i)
	}
	return results, nil
}
