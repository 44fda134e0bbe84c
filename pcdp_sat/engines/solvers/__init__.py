"""CaDiCaL and CP-SAT, each in a process that can be stopped."""
