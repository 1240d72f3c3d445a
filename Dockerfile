FROM node:24-bookworm-slim AS build
WORKDIR /opt/conclave
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates git \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner=node --group=node /data
WORKDIR /opt/conclave
COPY --from=build /opt/conclave/package.json /opt/conclave/app.yml ./
COPY --from=build /opt/conclave/node_modules node_modules
COPY --from=build /opt/conclave/dist dist

ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 CONCLAVE_DATA_DIR=/data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
# Node itself is the main process, so that SIGTERM reaches it and running jobs drain.
CMD ["node", "dist/cli.js", "serve"]
