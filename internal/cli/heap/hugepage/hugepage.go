// Package hugepage asks Linux to back the start of Go's heap with huge pages. On other systems it does nothing.
//
// A short run spends more time on the page faults of fresh memory than on parsing, above all in a virtual machine.
// A huge page takes one fault in place of 512. Most distributions give them only to a program that asks, and Go does
// not. The request is only advice, so where it is refused nothing changes.
package hugepage
