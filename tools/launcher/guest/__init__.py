"""The guest machine: what it boots with, QEMU, and the link to the kernel."""
