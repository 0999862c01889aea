import plotly
from django.templatetags.static import static


def test_plotly_is_kept_for_good_at_an_address_that_names_its_version(client):
    address = static("plotly/plotly.min.js")
    assert address.endswith(f"?v={plotly.__version__}")
    assert "immutable" in client.head(address).headers["Cache-Control"]


def test_our_own_files_are_checked_each_time_and_not_sent_again(client):
    address = static("pages/site.css")
    headers = client.head(address).headers
    assert "max-age=0" in headers["Cache-Control"]
    assert client.head(address, headers={"If-None-Match": headers["ETag"]}).status_code == 304
