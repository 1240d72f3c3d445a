# The App with PostgreSQL. Put APP_ID, PRIVATE_KEY, WEBHOOK_SECRET, CONCLAVE_MODEL,
# CONCLAVE_API_KEY and a POSTGRES_PASSWORD of letters and digits in .env.
services:
  conclave:
    build: .
    # Reaps the helpers that git leaves behind.
    init: true
    restart: unless-stopped
    stop_grace_period: 60s
    env_file: .env
    environment:
      DATABASE_URL: postgres://conclave:${POSTGRES_PASSWORD:?set it in .env}@database/conclave
    ports:
      - '3000:3000'
    volumes:
      - cache:/data
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: conclave
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --username=conclave]
      interval: 5s
      retries: 12

volumes:
  cache:
  database:
