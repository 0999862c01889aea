"""The pages on which an actuary makes a line's selections and adjustments, and sees at once what they give."""
