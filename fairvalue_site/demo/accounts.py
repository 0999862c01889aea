"""The demo's three accounts, and the file that keeps their passwords and tokens."""

import json
import secrets
from pathlib import Path
from typing import Any

from django.db import transaction
from django.urls import reverse

from fairvalue_site.demo import insurer, portfolios
from fairvalue_site.secret_files import write_private
from portfolios.accounts.models import User
from portfolios.accounts.services import create_user
from portfolios.api.tokens.services import create_token
from portfolios.books.models import Portfolio

_FILE = "demo-accounts.json"
_RIGHTS: dict[str, dict[str, Any]] = {
    "actuary": {"creates_portfolios": True, "is_superuser": True},
    "reviewer": {},
    "auditor": {},
}


def is_empty() -> bool:
    return not User.objects.exists()


@transaction.atomic
def install(folder: Path) -> None:
    """The file is written last but before the commit, so there are never accounts whose passwords are lost."""
    accounts: dict[str, Any] = {role: {"username": role, "password": secrets.token_hex(10)} for role in _RIGHTS}
    users = [create_user(**accounts[role], **rights) for role, rights in _RIGHTS.items()]
    portfolios.load(*users)
    for user in users:
        accounts[user.username]["token"] = create_token(user, "Demo")
    write_private(folder / _FILE, json.dumps(accounts, indent=2) + "\n")


def sign_ins(folder: Path, address: str) -> str:
    """What to tell whoever asked for the demo."""
    path = folder / _FILE
    if not path.exists():
        return "This data folder has users already, so no demo was added. For the demo, choose another with --data-dir."
    accounts = json.loads(path.read_text(encoding="utf-8")).values()
    rows = [_sign_in(account["username"], account["password"]) for account in accounts]
    first = Portfolio.objects.filter(name=insurer.NAME).first()
    start = [f"The demo opens at {address}{reverse('runs:latest', args=[first.pk])}"] if first else []
    return "\n".join([*start, "Sign in to the demo as one of these:", *rows])


def _sign_in(username: str, password: str) -> str:
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None:
        return f"  {username:<10}(deactivated)"
    shown = password if user.check_password(password) else "(password changed)"
    return f"  {username:<10}{shown}{'  (also manages users)' if user.is_superuser else ''}"
