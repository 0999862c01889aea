import io
import sys

import pytest

from fairvalue_site.command.main import main


@pytest.fixture
def redirected(monkeypatch):
    """As Windows redirects output: in code page 1252, which has no minus sign."""

    def run(*words):
        written = io.BytesIO()
        stream = io.TextIOWrapper(written, encoding="cp1252", write_through=True)
        monkeypatch.setattr(sys, "stdout", stream)
        monkeypatch.setattr(sys, "stderr", stream)
        return main([str(word) for word in words]), written.getvalue().decode("cp1252")

    return run


def test_a_minus_sign_becomes_a_hyphen(redirected):
    status, out = redirected("value", "--cash-flows", "100,75,50,10,5", "--capital", "15%", "--timing", "end")
    assert status == 0 and "-5.2%" in out


def test_a_users_text_is_escaped_where_the_code_page_lacks_it(redirected, tmp_path):
    (path := tmp_path / "claims.csv").write_text("Line,Origin,Age,Paid\nŁódź,2024,12,5\nŁódź,2024,24,7", "utf-8")
    status, out = redirected("portfolio", path)
    assert status == 0 and r"\u0141ód\u017a" in out
    status, out = redirected("read", tmp_path / "保険.csv")
    assert status == 2 and r"\u4fdd\u967a.csv" in out


def test_a_greek_symbol_is_spelt_out_and_a_greek_word_is_not(redirected, tmp_path):
    assert r"sigma1 \u03b6\u03c9\u03b7.csv" in redirected("read", tmp_path / "σ₁ ζωη.csv")[1]
