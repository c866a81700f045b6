package format_test

import "testing"

func TestSDPA(t *testing.T) {
	const want = "min [1 2]+0; -1·x0 : 0; +2.82843·x1 : -4.24264; : 0; -5·x1 : 0; [PSD(2) Nonnegative(1)]"
	const entries = "0 1 1 2 3|1 1 1 1 1|2 1 1 2 -2|2 2 1 1 5"
	checkReadings(t, "test", []reading{
		{"plain", "2|2|2 -1|1 2|" + entries, want, ""},
		{"remarks and braces", `"a|* b|2=mDIM|2 = nBLOCK|(2, -1) = bLOCKsTRUCT|{+1.0,+2.0}|` + entries, want, ""},
		{"a block of order 1", "2|2|2 1|1 2|" + entries, want, ""},
		{"a header broken elsewhere", "2 2|2|-1|1|2|" + entries, want, ""},
		{"any order and triangle", "2|2|2 -1|1 2|2 2 1 1 5|2 1 2 1 -2 * why|1 1 2 2 0|1 1 1 1 1|0 1 2 1 3", want, ""},
		{"indices saved as floats", "2.0|2|2 -1|1 2|0e0 1.0 1.0 2.0 3D0|1 1 1 1 1|2 1 1 2 -2|2 2 1 1 5", want, ""},
		{"dense", "2|2|2 -1|1 2|{{{0,3},{3,0}}{0}}|{{{1,0},{0,0}}{0}}|{{{0,-2},{-2,0}}{5}}", want, ""},
		{"dense without braces", "2|2|2 -1|1 2|0 3|3 0|0|1 0|0 0|0|0 -2|-2 0|5", want, ""},
		{"dense with five to a line", "1|1|-5|1|1 2 3 4 9|1 0 0 0 0", "min [1]+0; -1·x0 : -1; : -2; : -3; : -4; : -9; [Nonnegative(5)]", ""},
		{"a last variable in no constraint", "2|1|1|1 1|1 1 1 1 1", "min [1 1]+0; -1·x0 : 0; [Nonnegative(1)]", "no entry of matrix 2"},
		{"a title that begins with a number", "2 bar truss|2|2|2 -1|1 2|" + entries, want, "title"},
		{"a title that would pass for m", "2 bars|2|1|1|1 2|1 1 1 1 1|2 1 1 1 3", "min [1 2]+0; -1·x0 -3·x1 : 0; [Nonnegative(1)]", "title"},
		{"a remark that is no title", "2 variables|1 block|1|1 2|1 1 1 1 1|2 1 1 1 3", "min [1 2]+0; -1·x0 -3·x1 : 0; [Nonnegative(1)]", ""},
		{"a dense matrix of five numbers", "1|2|2 -1|1|0 0 0 0 2|1 0 0 0 0", "min [1]+0; -1·x0 : 0; : 0; : 0; : -2; [PSD(2) Nonnegative(1)]", ""},
		{"cut before the last block", "1|2|1 1|1|1 1 1 1 1", "min [1]+0; -1·x0 : 0; : 0; [Nonnegative(2)]", "no entry of block 2"},
		{"integers", "2|2|2 -1|1 2|" + entries + "|*INTEGER|*2", want, "relaxed"},
	})
}

func TestSDPARefusals(t *testing.T) {
	const header = "1|2|2 -2|1|"
	checkRefusals(t, "test.dat-s", []refusal{
		{"", 0, "empty"},
		{"1|2|2", 3, "cut short"},
		{"1|0", 2, "the number of blocks"},
		{"1|1|0|1", 3, "size 0"},
		{"1|1|2 2|1", 3, "more block sizes"},
		{"1|1|2|1,5|1 1 1 1 1", 4, "comma"},
		{"2|1|2|1,5|2,5|1 1 1 1 1", 5, "a comma, as in line 4"},
		{"1|2|2 −1|1|1 1 1 1 1", 3, "whole number"},
		{"2|1|2|1|1 1 1 1 1", 5, "should end after 2"},
		{header, 4, "before the matrices"},
		{header + "1 1 1 1", 5, "cut short"},
		{header + "1 1 1 1 1,5", 5, "comma"},
		{header + "2 1 1 1 1", 5, "matrix number"},
		{header + "1 3 1 1 1", 5, "block number"},
		{header + "1 1 0 1 1", 5, "within the block"},
		{header + "1 1 1 1.5 1", 5, "whole number"},
		{header + "1 2 1 2 1", 5, "diagonal"},
		{header + "1 1 1 1 nan", 5, "not a number"},
		{header + "1 1 1 1 1e999", 5, "not a finite number"},
		{header + "1 1 1 2 1|1 1 1 1 1|1 1 2 1 1", 7, "line 5 gives it already"},
		{header + "1 1 1 1 1|*INTEGER|*1", 7, "integer"},
		{"3|1|1|1 1 1|1 1 1 1 1", 5, "no entry of matrices 2 to 3"},
		{"1|1|100000", 3, "needs 640 GB of memory, and the limit is 1 GB"},
		{"2000000000|1|1", 1, "memory"},
	})
	checkRefusals(t, "test.dat", []refusal{
		{"1|1|2|1|{1 2|3 4}", 6, "not symmetric"},
		{"1|1|2|1|{1 2|2 4}|{1 0", 7, "cut short"},
		{"1|1|1|1|{1,5}|{1}", 6, "a comma, as in line 5"},
		{"1|1|1|1|{1}|{1}|{1}", 7, "follows the last"},
	})
}
