# From the project's root: docker build -f docker/Dockerfile -t firesteel .

FROM node:20-slim AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY LICENSE tsconfig.json tsconfig.build.json tsconfig.client.json ./
COPY src src
COPY server server
COPY client client
COPY scripts scripts
COPY docker/entrypoint.ts docker/healthcheck.ts docker/
RUN npm run build \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && chmod +x dist/bin/firesteel.js

FROM node:20-slim
WORKDIR /opt/firesteel
COPY --from=build /build/package.json /build/LICENSE ./
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
RUN ln -s /opt/firesteel/dist/bin/firesteel.js /usr/local/bin/firesteel \
  && install -d -o 1000 -g 1000 /data /files
ENV FIRESTEEL_HOST=0.0.0.0 FIRESTEEL_DATA_DIR=/data
USER 1000:1000
WORKDIR /files
VOLUME /data
EXPOSE 5433 8433
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["node", "/opt/firesteel/dist/docker/healthcheck.js"]
ENTRYPOINT ["node", "/opt/firesteel/dist/docker/entrypoint.js"]
CMD ["serve"]
