package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParseFloatMatchesStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		word := strconv.FormatFloat(x, "efg"[random.IntN(3)], random.IntN(24)-1, 64)
		want, _ := strconv.ParseFloat(word, 64)
		for _, form := range []string{word, strings.ReplaceAll(word, "e", "D")} {
			if got, ok := ParseFloat([]byte(form)); !ok || math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("ParseFloat(%q) = %v, %v, want %v", form, got, ok, want)
			}
		}
	}
}

func TestParseFloatForms(t *testing.T) {
	for word, want := range map[string]float64{
		"+.5": 0.5, "5.": 5, "1d2": 100, "1.E+02": 100, "-Inf": math.Inf(-1), "INFINITY": math.Inf(1),
		"1e999": math.Inf(1), "1e-99999999999999999999999": 0, "9007199254740993": 1 << 53,
	} {
		if got, ok := ParseFloat([]byte(word)); !ok || got != want {
			t.Errorf("ParseFloat(%q) = %v, %v, want %v", word, got, ok, want)
		}
	}
	for _, word := range []string{"", "-", ".", "e5", "1e", "1e+", "1.2.3", "1,5", "nan", "0x10", "1_000", "--1", "1.0-100", "−1"} {
		if got, ok := ParseFloat([]byte(word)); ok {
			t.Errorf("ParseFloat(%q) = %v", word, got)
		}
	}
}

func FuzzParseFloat(f *testing.F) {
	for _, seed := range []string{"1", "-1.5e-3", "1D22", "0.000000000000000000001", "18446744073709551617"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		got, ok := ParseFloat([]byte(word))
		want, _ := strconv.ParseFloat(strings.NewReplacer("d", "e", "D", "e").Replace(word), 64)
		if ok && got != want {
			t.Errorf("ParseFloat(%q) = %v, want %v", word, got, want)
		}
	})
}
