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
	// At most half of the slots are taken.
	slots []slot
	// last is the name that was last found.
	last int
}

type slot struct {
	hash uint32
	// number is the name's plus 1, or 0 in an empty slot.
	number int32
}

func newNames() names {
	return names{seed: maphash.MakeSeed(), ends: []int{0}, slots: make([]slot, 256)}
}

func (t *names) len() int { return len(t.ends) - 1 }

func (t *names) name(k int) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

func (t *names) hash(name []byte) uint32 { return uint32(maphash.Bytes(t.seed, name)) }

// find returns the number of a name, or −1.
func (t *names) find(name []byte) int {
	// Files tend to use names in the order in which they declare them, and the
	// next one is in the cache, unlike a slot.
	if next := t.last + 1; next < t.len() && bytes.Equal(t.name(next), name) {
		t.last = next
		return next
	}
	hash, mask := t.hash(name), uint32(len(t.slots)-1)
	for at := hash; t.slots[at&mask].number != 0; at++ {
		if s := t.slots[at&mask]; s.hash == hash && bytes.Equal(t.name(int(s.number)-1), name) {
			t.last = int(s.number) - 1
			return t.last
		}
	}
	return -1
}

// add numbers a name that the table does not have.
func (t *names) add(name []byte) int {
	count := t.len()
	if old := t.slots; 2*count >= len(old) {
		t.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.number != 0 {
				t.place(s)
			}
		}
	}
	t.place(slot{t.hash(name), int32(count + 1)})
	t.text = append(t.text, name...)
	t.ends = append(t.ends, len(t.text))
	return count
}

func (t *names) place(s slot) {
	at, mask := s.hash, uint32(len(t.slots)-1)
	for t.slots[at&mask].number != 0 {
		at++
	}
	t.slots[at&mask] = s
}
