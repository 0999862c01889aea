"""A page's form, opened now and sent later, as from a browser's tab."""

from html.parser import HTMLParser


class Fields(HTMLParser):
    """What a browser would send of a page's fields."""

    def __init__(self, html):
        super().__init__()
        self.sent = {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        has = dict(attributes)
        if tag == "select":
            self.select = has["name"]
        elif tag == "option" and ("selected" in has or self.select not in self.sent):
            self.sent[self.select] = has["value"]
        elif tag == "input" and (has["type"] not in ("checkbox", "radio") or "checked" in has):
            self.sent.setdefault(has["name"], []).append(has.get("value", ""))


class Tab:
    def __init__(self, client, address):
        self.client, self.address = client, address
        self.text = client.get(address).text

    def send(self, changes=None):
        """The tab then shows the answer."""
        response = self.client.post(self.address, Fields(self.text).sent | (changes or {}), follow=True)
        assert response.status_code == 200
        self.text = response.text
        return response
