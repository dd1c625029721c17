// Package text parses the line-based formats of hypergraphs, from chunks of any size.
//
// It keeps each distinct label once and a small code for each cell, so memory follows the result and
// not the file. The caller decompresses, transcodes UTF-16, and chooses the Options. Every error names its line.
package text
