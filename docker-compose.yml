# FARKAS_API_KEYS=team:some-long-key REDIS_PASSWORD=letters-and-digits docker compose up --scale worker=4
x-farkas: &farkas
  build: .
  init: true
  read_only: true
  tmpfs:
    - /tmp
  # On several machines, give FARKAS_BLOB_URL a bucket in place of this volume.
  volumes:
    - blobs:/home/farkas/blobs
  restart: unless-stopped
  depends_on:
    redis:
      condition: service_healthy

x-redis-url: &redis-url redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD to letters and digits}@redis:6379/0

services:
  redis:
    image: redis:7
    restart: unless-stopped
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?set REDIS_PASSWORD to letters and digits}
      - --appendonly
      - "yes"
      - --appendfsync
      - always
      - --maxmemory
      - ${REDIS_MAXMEMORY:-1gb}
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD to letters and digits}
    volumes:
      - jobs:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 5s

  api:
    <<: *farkas
    command: [farkas, api]
    environment:
      FARKAS_HOST: 0.0.0.0
      FARKAS_PORT: "8000"
      FARKAS_REDIS_URL: *redis-url
      FARKAS_BLOB_URL: /home/farkas/blobs
      FARKAS_API_KEYS: ${FARKAS_API_KEYS:?set FARKAS_API_KEYS to tenant:key}
    ports:
      - 8000:8000
    healthcheck:
      test: [CMD, farkas, health, api]
      interval: 15s
      start_period: 30s

  worker:
    <<: *farkas
    command: [farkas, worker]
    environment:
      FARKAS_REDIS_URL: *redis-url
      FARKAS_BLOB_URL: /home/farkas/blobs
    healthcheck:
      test: [CMD, farkas, health, worker]
      interval: 30s
      start_period: 30s

volumes:
  blobs:
  jobs:
