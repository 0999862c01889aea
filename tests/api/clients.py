import json
import uuid

from django.test import Client

from portfolios.api.tokens.services import create_token


class Api:
    def __init__(self, user, **options):
        self.token = create_token(user, uuid.uuid4().hex, **options)
        self.client = Client(headers={"Authorization": f"Bearer {self.token}"}, enforce_csrf_checks=True)

    def send(self, method, path, body=None, **headers):
        data = body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
        return self.client.generic(method, f"/api/v1/{path}", data, "application/json", headers=headers)

    def __call__(self, method, path, body=None, status=200, **headers):
        response = self.send(method, path, body, **headers)
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def refused(self, method, path, body=None, status=400, **headers):
        """The field that the first error names."""
        [first, *_] = self(method, path, body, status, **headers)["errors"]
        assert first.keys() == {"field", "code", "message", "choices"}
        assert first["message"]
        return first["field"]
