import json
import logging

import pytest

from fairvalue_site.logs import JsonFormatter

PRIVATE = "Zenith Re"


@pytest.fixture
def written(caplog):
    def lines():
        texts = [JsonFormatter().format(record) for record in caplog.records]
        assert PRIVATE not in "".join(texts)
        return [json.loads(text) for text in texts]

    return lines


def test_an_exception_gives_its_types_and_places_and_not_its_text(written):
    try:
        try:
            {}[PRIVATE]
        except KeyError as error:
            raise ValueError(PRIVATE) from error
    except ValueError as error:
        logging.getLogger("portfolios.runs").exception("Run %s failed: %s", 7, error, extra={"run": 7, "of": PRIVATE})
    [line] = written()
    assert (line["message"], line["run"], line["level"]) == ("Run 7 failed: ValueError", 7, "ERROR")
    assert [each["type"] for each in line["exceptions"]] == ["builtins.ValueError", "builtins.KeyError"]
    assert "test_logs.py" in line["exceptions"][0]["stack"][0]


def test_a_librarys_values_are_withheld(written):
    logging.getLogger("axes").warning("Failure %d by %s", 3, PRIVATE)
    logging.getLogger("django.security").error(f"Refused {PRIVATE}")
    counted, refused = written()
    assert counted["message"] == "Failure 3 by [withheld]"
    assert refused["message"].startswith("[withheld] from test_logs:")


def test_a_notice_that_fails_leaves_its_task_in_the_log_and_not_its_text(written):
    from portfolios.review.tasks import send_notice

    assert send_notice.apply((f"{PRIVATE}\n@example.com", PRIVATE, PRIVATE)).failed()
    assert any("send_notice" in line["message"] and line["exceptions"] for line in written())
