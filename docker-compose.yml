# docker compose up                          the service, at http://127.0.0.1:8000
# docker compose up --scale worker=8         more workers; each takes one core
# docker compose --profile watch up watch    a hot folder, from hot/in to hot/out
# The variables can go into a .env file beside this one. See docs/install.md.
name: inkwise

x-inkwise: &inkwise
  build:
    context: .
    args:
      LANGUAGES: ${INKWISE_LANGUAGES:-eng}
  env_file:
    - path: .env
      required: false
  restart: unless-stopped
  # Longer than a page's time limit (INKWISE_PAGE_SECONDS, 300), so that a page under way can finish.
  stop_grace_period: ${INKWISE_GRACE:-330s}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: local # rotates, unlike the default

x-dictionaries: &dictionaries ./dictionaries:/dictionaries:ro
x-models: &models ./tessdata:/tessdata:ro

services:
  api:
    <<: *inkwise
    command: [serve, --host, 0.0.0.0, --port, "8000", --data, /data, --redis, "redis://redis:6379", --workers, "0"]
    environment:
      # Sound only while the port is published on loopback. Keys in INKWISE_API_KEYS are enforced regardless.
      INKWISE_ALLOW_NO_KEYS: "true"
    ports:
      - 127.0.0.1:${INKWISE_PORT:-8000}:8000
    volumes: [data:/data, *dictionaries, *models]
    depends_on:
      redis:
        condition: service_healthy

  worker:
    <<: *inkwise
    command: [worker, --data, /data, --redis, "redis://redis:6379", --workers, "1"]
    deploy:
      replicas: ${INKWISE_WORKERS:-2}
    volumes: [data:/data, *dictionaries, *models]
    healthcheck:
      disable: true # the image's check is the API's, whose /readyz reports the workers
    depends_on:
      api:
        condition: service_healthy

  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, "yes"]
    restart: unless-stopped
    logging: *logging
    volumes: [queue:/data]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  watch:
    <<: *inkwise
    profiles: [watch]
    command: watch /in -o /out ${INKWISE_WATCH_OPTIONS:-}
    user: ${INKWISE_WATCH_USER:-1000:1000} # must be able to write to the output folder
    environment:
      HOME: /tmp
    working_dir: /tmp
    volumes:
      - *dictionaries
      - *models
      # Docker would create a missing folder for root alone, so these two must exist.
      - type: bind
        source: ${INKWISE_WATCH_IN:-./hot/in}
        target: /in
        read_only: true
        bind: { create_host_path: false }
      - type: bind
        source: ${INKWISE_WATCH_OUT:-./hot/out}
        target: /out
        bind: { create_host_path: false }
    healthcheck:
      disable: true

volumes:
  data:
  queue:
