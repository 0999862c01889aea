#!/usr/bin/env python
import sys

from fairvalue_site.command import manage
from valuation.errors import InputError

if __name__ == "__main__":
    try:
        sys.exit(manage.run(sys.argv[1:]))
    except InputError as error:
        sys.exit(str(error))
