// Package scalapack implements package mpi on Open MPI and ScaLAPACK. It is empty
// without the tags openblas and mpi.
package scalapack
