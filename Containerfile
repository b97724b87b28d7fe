# Packs a wheel from dist/, as `maturin build --release --out dist` makes one on Linux.
FROM python:3.13-slim AS unpacked
COPY dist/*.whl /wheels/
RUN pip install --no-index --find-links /wheels wemi

FROM debian:stable-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/*
COPY --from=unpacked /usr/local/bin/wemi /usr/local/bin/
USER 65534
WORKDIR /data
EXPOSE 7878
ENTRYPOINT ["wemi"]
CMD ["serve", "public", "--bind", "0.0.0.0:7878"]
