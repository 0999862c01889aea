"""The compose file's processes behind TLS: the client here plays the proxy's part."""

import json
import re
import signal
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from io import BytesIO

import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from pypdf import PdfReader

from fairvalue_site.folders import ASSETS
from tests.deployment.services import wait_until
from tests.deployment.stack import stack

HOST, USER, PASSWORD, PORTFOLIO = "fairvalue.example.com", "first-actuary", "a long way from common", "Zenith Re"


class Proxied:
    def __init__(self, port):
        self.port, self.cookies = port, SimpleCookie()

    def ask(self, path, fields=None, **headers):
        headers = {"Host": HOST, "X-Forwarded-Proto": "https", "Origin": f"https://{HOST}"} | headers
        headers["Cookie"] = "; ".join(f"{name}={cookie.coded_value}" for name, cookie in self.cookies.items())
        body = None if fields is None else encode_multipart(BOUNDARY, fields)
        if body:
            headers |= {"Content-Type": MULTIPART_CONTENT, "X-CSRFToken": self.cookies["csrftoken"].value}
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request("POST" if body else "GET", path, body, headers)
        response = connection.getresponse()
        response.content = response.read()
        connection.close()
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response

    def page(self, path):
        return self.ask(path).content.decode()

    def post(self, path, **fields):
        response = self.ask(path, fields)
        assert response.status == 302, response.content.decode()
        return response.headers["Location"]


@pytest.fixture(scope="module")
def site():
    with stack(SITE_URL=f"https://{HOST}", DJANGO_SUPERUSER_PASSWORD=PASSWORD) as running:
        running.manage("createsuperuser", "--no-input", "--username", USER, "--email", "first@example.com")
        yield running


@pytest.fixture(scope="module")
def actuary(site):
    browser = Proxied(site.port)
    browser.ask("/sign-in/")
    browser.post("/sign-in/", username=USER, password=PASSWORD)
    return browser


@pytest.fixture(scope="module")
def portfolio(actuary):
    line = {"line-name": "Zenith line", "line-business_class": "Liability", "line-source": "triangle"}
    actuary.post("/portfolios/new/", name=PORTFOLIO, currency="USD", unit=1, decimals=0, **line)
    with (ASSETS / "fairvalue_site/demo/taylor-ashe.csv").open("rb") as file:
        draft = actuary.post("/lines/1/import/", file=file)
    hidden = dict(re.findall(r'type="hidden" name="(reading|seen)" value="(\d+)"', actuary.page(draft)))
    actuary.post(draft, save="", **hidden, **{"t1-line": "1"})
    return "/portfolios/1/"


def wait_for_the_reserve(actuary, run):
    """Mack (1993) gives this chain-ladder reserve for Taylor and Ashe's triangle."""
    wait_until(lambda: "18,680,856" in actuary.page(run), "the run")


def test_from_sign_in_to_a_pdf_with_logs_that_hold_ids_and_no_names(site, actuary, portfolio):
    run = re.search(r"/runs/\d+/", actuary.page(actuary.post(f"{portfolio}calculate/")))[0]
    wait_for_the_reserve(actuary, run)
    assert PORTFOLIO in PdfReader(BytesIO(actuary.ask(f"{run}draft.pdf").content)).pages[0].extract_text()

    assert actuary.ask("/Zenith/?q=Zenith").status == 404
    assert actuary.ask("/", Host="Zenith.example.com").status == 400
    assert actuary.ask("/", **{"Bad Zenith": "header"}).status == 400
    stranger = Proxied(site.port)
    stranger.ask("/sign-in/")
    assert stranger.ask("/sign-in/", {"username": "Zenith", "password": "wrong"}).status == 200
    assert not re.search(f"(?i)Zenith|{USER}|{site.broker.password}", "".join(each.log for each in site.processes))
    web, worker = ([json.loads(line) for line in each.log.splitlines()] for each in (site.web, site.workers[0]))
    number = int(run.split("/")[2])
    assert any(line.get("run") == number for line in worker)
    assert any((line.get("run"), line.get("route")) == (number, "/runs/<int:pk>/") for line in web)


def test_pages_need_tls_and_static_files_are_served(actuary):
    plain = actuary.ask("/", **{"X-Forwarded-Proto": "http"})
    assert (plain.status, plain.headers["Location"]) == (301, f"https://{HOST}/")
    assert actuary.cookies["sessionid"]["secure"]
    home = actuary.ask("/")
    assert "max-age" in home.headers["Strict-Transport-Security"]
    for address in ("/static/plotly/plotly.min.js", *re.findall(r'"(/static/[^"]+)"', home.content.decode())):
        assert actuary.ask(address).status == 200


@pytest.mark.parametrize("service", ["web", "worker", "scheduler"])
def test_the_compose_files_health_check_passes(site, service):
    wait_until(lambda: site.is_healthy(service), f"{service} to be healthy")


def test_readiness_follows_the_database_the_broker_and_the_workers(site):
    def becomes(status, text, logged=""):
        def has_become():
            answer = Proxied(site.port).ask("/readyz")
            return (answer.status, answer.content) == (status, text) and logged in site.web.log

        wait_until(has_become, f"readiness to be {status} {logged}")
        assert site.status_of("/healthz") == 200

    worker = site.workers[0]
    for stop, start, cause in (
        (site.database.stop, site.database.start, "the database"),
        (lambda: worker.signal_group(signal.SIGSTOP), lambda: worker.signal_group(signal.SIGCONT), "any worker"),
        (site.broker.stop, site.broker.start, "the broker"),
    ):
        stop()
        becomes(503, b"not ready\n", f"no answer from {cause}")
        start()
        becomes(200, b"ok\n")
