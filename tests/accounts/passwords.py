import secrets

PASSWORD, ANOTHER = (f"{secrets.token_urlsafe(12)}!" for _ in range(2))
