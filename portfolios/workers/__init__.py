"""What all work on a Celery worker shares."""
