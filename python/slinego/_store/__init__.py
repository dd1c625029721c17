"""Line graphs on disk, as a folder of Parquet parts. docs/scale.md describes the format."""
