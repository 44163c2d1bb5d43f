# docs/deploying.md says how to start this. The three secrets have no default: put them in .env.
name: fmea

x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # Unlike the default driver, it rotates its files.

# These containers keep nothing: all that they share is in the database.
x-product: &product
  <<: *service
  build: .
  init: true
  environment:
    DATABASE_URL: postgresql://fmea:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/fmea
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    FMEA_SECRET_KEY: ${FMEA_SECRET_KEY:?set it in .env}
    FMEA_ALLOWED_HOSTS: ${FMEA_ALLOWED_HOSTS:-}
    FMEA_HTTPS: ${FMEA_HTTPS:-false}
    FMEA_TRUSTED_PROXY: ${FMEA_TRUSTED_PROXY:-}
    FMEA_WEB_PROCESSES: ${FMEA_WEB_PROCESSES:-2}
    FMEA_LOG_REQUESTS: ${FMEA_LOG_REQUESTS:-true}
  env_file: [.env] # Any other FMEA_ setting.

services:
  migrate:
    <<: *product
    command: [fmea, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *product
    # With --reuse-port the kernel deals connections out evenly. Without it, one process takes most and keeps them.
    # It is no default, since outside a container it would let a second server share the port unnoticed.
    command: [gunicorn, --config, "python:fmea_site.gunicorn", --bind, "0.0.0.0:8000", --reuse-port]
    ports: ["${FMEA_PUBLISH:-127.0.0.1:8000}:8000"]
    stop_grace_period: 30s
    depends_on:
      migrate: { condition: service_completed_successfully }
    healthcheck:
      # Not /readyz: people can edit while Redis or the workers are away.
      test: [CMD, python, -c, "from http.client import *; c = HTTPConnection('127.0.0.1:8000'); c.request('GET', '/healthz'); exit(c.getresponse().status != 200)"]
      interval: 10s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *product
    command: [fmea, worker]
    deploy:
      replicas: 2
    stop_grace_period: 30s
    depends_on:
      migrate: { condition: service_completed_successfully }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, fmea, worker, --check]
      interval: 30s
      timeout: 20s
      start_period: 60s

  postgres:
    <<: *service
    image: postgres:15
    user: postgres
    # Keep-alives free the locks of a client whose host has vanished. Each web process may hold 8 connections.
    command: [postgres, -c, max_connections=200, -c, tcp_keepalives_idle=30, -c, tcp_keepalives_interval=10]
    environment:
      POSTGRES_USER: fmea
      POSTGRES_DB: fmea
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 256mb
    stop_grace_period: 60s
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens on its socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, fmea]
      interval: 5s
      start_period: 60s

  redis:
    <<: *service
    image: redis:7
    user: redis
    # It saves nothing: a lost message is sent again from the database.
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s

volumes:
  database:
