"""Why the best estimate and the booked margin moved between two dates."""
