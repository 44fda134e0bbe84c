"""Long sequences: Fourier transforms price every move, and many of the best are made at once."""
