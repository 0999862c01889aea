"""A send is claimed by inserting its receipt, so the database decides which of two at one moment is the first."""

import time
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from portfolios.receipts.models import Receipt

KEPT_FOR = timedelta(days=7)
ABANDONED_AFTER = timedelta(minutes=5)
PATIENCE, PAUSE = 50, 0.05  # Seconds. Proxies commonly give up at 60.


def claim(send: Receipt) -> Receipt:
    """`send` itself if it is the first. Otherwise the first's receipt, after waiting for its answer."""
    now = timezone.now()
    Receipt.objects.filter(
        Q(sent_at__lt=now - KEPT_FOR) | Q(answer__isnull=True, sent_at__lt=now - ABANDONED_AFTER)
    ).delete()
    same = Receipt.objects.filter(form=send.form, address=send.address, content=send.content)
    deadline = time.monotonic() + PATIENCE
    while True:
        if (first := same.first()) is None:
            with suppress(IntegrityError), transaction.atomic():
                send.save()
                return send
        elif first.answer is not None or time.monotonic() > deadline:
            return first
        time.sleep(PAUSE)


def keep(receipt: Receipt, answer: dict[str, Any]) -> None:
    """Two kinds of earlier send may now be meant afresh, and so lose their receipts.

    They are this form's with other content, to which the user may change back, and those of a mere button, such as
    Calculate, which acts on whatever has been saved since.
    """
    Receipt.objects.filter(pk=receipt.pk).update(answer=answer)
    earlier = Receipt.objects.filter(user=receipt.user_id, answer__isnull=False, pk__lt=receipt.pk)
    earlier.filter(Q(form=receipt.form) | Q(content="")).exclude(form=receipt.form, content=receipt.content).delete()
