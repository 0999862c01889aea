import json

import pytest

from fairvalue_site.demo import accounts, portfolios
from portfolios.accounts.models import User
from portfolios.books.models import Portfolio

pytestmark = pytest.mark.django_db


def test_an_interrupted_load_leaves_nothing(tmp_path, monkeypatch):
    load = portfolios.load

    def interrupted(*users):
        load(*users)
        assert Portfolio.objects.exists()
        raise KeyboardInterrupt

    monkeypatch.setattr(portfolios, "load", interrupted)
    with pytest.raises(KeyboardInterrupt):
        accounts.install(tmp_path)
    assert accounts.is_empty()
    assert not Portfolio.objects.exists()
    assert list(tmp_path.iterdir()) == []


def test_only_sign_ins_that_still_work_are_printed(tmp_path):
    accounts.install(tmp_path)
    kept = json.loads((tmp_path / "demo-accounts.json").read_text())
    User.objects.filter(username="reviewer").update(password="!")
    User.objects.filter(username="auditor").update(is_active=False)
    printed = accounts.sign_ins(tmp_path, "")
    assert [role for role, account in kept.items() if account["password"] in printed] == ["actuary"]
