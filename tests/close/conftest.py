from datetime import date

import pytest
from django.urls import reverse

from fairvalue_site.demo import simulated
from portfolios.books.versions import save_data
from portfolios.runs.bases import usual_bases
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute
