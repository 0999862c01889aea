# Copy .env.example to .env and fill it in. docs/deployment.md has the rest.
name: fairvalue

x-application: &application
  build: .
  env_file: .env
  environment:
    SECRET_KEY: ${SECRET_KEY:?Set SECRET_KEY in .env}
    SITE_URL: ${SITE_URL:?Set SITE_URL in .env}
    DATABASE_URL: postgres://fairvalue:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres:5432/fairvalue
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}@redis:6379/0
    # Work is shared among processes, so threads within each would only compete.
    OPENBLAS_NUM_THREADS: "1"
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  migrate:
    <<: *application
    command: fairvalue manage migrate --no-input
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *application
    command: gunicorn --config python:fairvalue_site.gunicorn --bind 0.0.0.0:8000
    ports: ["${WEB_ADDRESS:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import http.client as h; c = h.HTTPConnection('127.0.0.1:8000'); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
      interval: 15s
      timeout: 5s
      start_period: 30s

  worker:
    <<: *application
    command: >-
      celery --quiet --app fairvalue_site.celery worker --concurrency ${WORKER_PROCESSES:-1}
      --without-gossip --without-mingle --without-heartbeat
    stop_grace_period: 1m
    healthcheck:
      test: [CMD-SHELL, "celery --app fairvalue_site.celery inspect ping --timeout 5 --destination celery@$$(hostname)"]
      interval: 1m
      timeout: 30s
      start_period: 30s

  scheduler:
    <<: *application
    command: fairvalue manage sweep --pulse scheduler.pulse
    healthcheck:
      test: [CMD-SHELL, "find scheduler.pulse -mmin -5 | grep -q ."]
      interval: 1m
      start_period: 30s

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: fairvalue
      POSTGRES_DB: fairvalue
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256mb
    restart: unless-stopped
    healthcheck:
      # By TCP, since the server that sets up a new volume listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fairvalue]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7.0
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set REDIS_PASSWORD in .env}
    volumes: ["broker:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  database:
  broker:
