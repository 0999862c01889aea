"""The fair value of life and annuity contracts, by the methods of four papers."""
