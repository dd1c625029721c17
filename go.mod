module slinego

go 1.25.0

require (
	github.com/apache/arrow/go/v15 v15.0.2
	golang.org/x/sys v0.43.0
	pgregory.net/rapid v1.3.0
)
