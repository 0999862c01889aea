import json
from typing import Any

from django.db import models


class ExactJSONField(models.JSONField):
    """Kept as text, and so not for queries. PostgreSQL's jsonb would reorder keys, refuse NUL and turn −0.0 into 0.0,
    which changes the order of a page's rows and the hash of a document."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return json.dumps(value)
