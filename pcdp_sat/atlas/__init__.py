"""Tables of rho(n, m): solving grids, storing them, checking them, and showing them."""
