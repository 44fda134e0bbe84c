"""C, C++ and Arduino: directives, then declarations, then the initializers that hold tables."""
