"""A file becomes candidate tables. One place chooses among them, and one interprets the choice."""
