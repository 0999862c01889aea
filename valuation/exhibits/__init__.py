"""Named tables, each described once for the page, the PDF, the workbook and the command."""
