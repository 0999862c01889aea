from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from valuation.documents import sha256


def test_a_run_is_not_out_of_date_for_its_format_alone(run):
    older = Run.objects.get(pk=run.pk)
    older.input_json = run.inputs.changed(format_version=1).canonical_json()
    older.input_hash = sha256(older.input_json)
    assert older.input_hash != run.input_hash and not is_out_of_date(older)
