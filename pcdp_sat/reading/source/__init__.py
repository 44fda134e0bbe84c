"""Tables in source code. No code is ever run, and what is not certain is refused."""
