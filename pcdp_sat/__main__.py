"""`python -m pcdp_sat` is the `pcdp` command."""

from pcdp_sat.cli import main

if __name__ == "__main__":
    main()
