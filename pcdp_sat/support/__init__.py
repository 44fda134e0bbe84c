"""What every other part stands on: errors, clocks, compilation and arithmetic."""
