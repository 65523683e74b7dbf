package cluster

var (
	Program   = program
	MaxS3Copy = &maxS3Copy
)
