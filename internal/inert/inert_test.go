package inert

import "testing"

func TestJSON(t *testing.T) {
	got, err := JSON([]string{"é 漢\n\x7f\u009b\u202e\U000e0001"})
	if want := `["é 漢\n\u007f\u009b\u202e\udb40\udc01"]`; string(got) != want || err != nil {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
