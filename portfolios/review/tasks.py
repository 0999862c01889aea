from celery import shared_task
from django.core.mail import send_mail


@shared_task(autoretry_for=(OSError,), retry_backoff=30, max_retries=4)
def send_notice(address: str, text: str, link: str) -> None:
    send_mail(" ".join(text.split()), f"{text}\n\n{link}\n", None, [address])
