import sys

from scripts.validation.page import PAGE, all_examples, page_of, summary

examples = all_examples()
PAGE.write_text(page_of(examples), encoding="utf-8")
print(f"{summary(examples)} See {PAGE}.")
faults = [(example, row) for example in examples for row in example.rows if not row.holds]
for example, row in faults:
    print(f"{example.title}, {row.label}: expected {row.expected}, calculated {row.calculated}", file=sys.stderr)
sys.exit(1 if faults else 0)
