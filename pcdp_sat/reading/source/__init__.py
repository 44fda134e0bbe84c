"""Arrays in source code, by tree-sitter. The code is parsed, and never run."""
