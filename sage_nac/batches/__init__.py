"""The graphs of a file, batch by batch: as answers from the kernel, or as objects."""
