// Package avapchunk holds the benchmarks of the chunker against its peers.
package avapchunk
