"""The analysis of change between two valuations, and actual against expected."""
