"""The parts that every page is built from: fields, tables, charts and downloads."""
