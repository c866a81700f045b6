// Libdikin is the shared library under the Python package, which is its only caller.
// Build it with -buildmode=c-shared.
//
// Python opens a job with a request, and then polls it for events. Go never calls
// into Python and keeps no pointer to Python's memory. So signal handlers run on
// time, and a job can be abandoned at any moment, even as the interpreter exits.
package main

func main() {}
