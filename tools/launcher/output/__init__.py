"""The output: tables, the terminal, and files."""
