import threading
from queue import Queue

import pytest
from celery import shared_task
from django.contrib.auth import get_user_model

done = Queue()


@shared_task
def count_users(label):
    done.put((label, get_user_model().objects.count(), threading.current_thread().name))


@pytest.mark.parametrize("users", [1, 2])
def test_tasks_sent_from_another_thread_run_in_the_worker_and_see_the_database(worker, django_user_model, users):
    for number in range(users):
        django_user_model.objects.create_user(f"user{number}")
    sender = threading.Thread(target=lambda: [count_users.delay(label) for label in range(12)])
    sender.start()
    sender.join()
    assert [done.get(timeout=20) for _ in range(12)] == [(label, users, "worker") for label in range(12)]
