package mps

import (
	"bytes"
	"hash/maphash"
)

// names numbers distinct names from 0. It is a hash table with linear probing
// over one array of text, so that a name costs no allocation of its own.
type names struct {
	seed maphash.Seed
	text []byte
	// Name k is text[ends[k]:ends[k+1]].
	ends []int
	// A slot holds a name's number plus 1, or 0. At most half are taken.
	slots []int32
}

func newNames() names {
	return names{seed: maphash.MakeSeed(), ends: []int{0}, slots: make([]int32, 256)}
}

func (t *names) len() int { return len(t.ends) - 1 }

func (t *names) name(k int) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

// find returns the number of a name, or −1.
func (t *names) find(name []byte) int { return int(*t.slot(name)) - 1 }

// add numbers a name that the table does not have.
func (t *names) add(name []byte) int {
	count := t.len()
	if 2*count >= len(t.slots) {
		t.slots = make([]int32, 4*len(t.slots))
		for k := range count {
			*t.slot(t.name(k)) = int32(k + 1)
		}
	}
	*t.slot(name) = int32(count + 1)
	t.text = append(t.text, name...)
	t.ends = append(t.ends, len(t.text))
	return count
}

// slot returns the slot that holds name, or the empty one where it belongs.
func (t *names) slot(name []byte) *int32 {
	mask := uint64(len(t.slots) - 1)
	for at := maphash.Bytes(t.seed, name); ; at++ {
		if slot := &t.slots[at&mask]; *slot == 0 || bytes.Equal(t.name(int(*slot)-1), name) {
			return slot
		}
	}
}
