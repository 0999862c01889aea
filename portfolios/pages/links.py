# A link among others: its name, its address, and whether it is the page that is shown.
Link = tuple[str, str, bool]
