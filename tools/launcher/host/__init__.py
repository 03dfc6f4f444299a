"""The host and the build: where the source is, what is installed, and make."""
