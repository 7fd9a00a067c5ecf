FROM debian:bookworm-slim AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates python3-venv \
    && python3 -m venv /opt/uv \
    && /opt/uv/bin/pip install --no-cache-dir uv
ENV UV_PROJECT_ENVIRONMENT=/opt/inkwise UV_PYTHON=/usr/bin/python3 UV_COMPILE_BYTECODE=1 UV_NO_CACHE=1
WORKDIR /src
# The dependencies have a layer of their own, which a change to the code leaves cached.
COPY pyproject.toml uv.lock ./
RUN /opt/uv/bin/uv sync --frozen --no-dev --no-install-project
COPY . .
RUN /opt/uv/bin/uv sync --frozen --no-dev --no-editable

FROM debian:bookworm-slim
# Tesseract's codes, separated by spaces or +. Each brings its dictionary and its fonts, where there are any.
ARG LANGUAGES="eng"
COPY scripts/system-packages.sh /opt/
RUN bash -ec '. /opt/system-packages.sh; \
        install_packages python3 tini tesseract-ocr redis-server libenchant-2-2 hunspell-en-us; \
        for code in ${LANGUAGES//+/ }; do install_language "$code"; done' \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home inkwise \
    && install -d -o inkwise -g inkwise /data /dictionaries /tessdata
COPY --from=build /opt/inkwise /opt/inkwise

ENV PATH=/opt/inkwise/bin:$PATH INKWISE_DATA=/data INKWISE_DICTIONARIES=/dictionaries INKWISE_TESSDATA=/tessdata
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s CMD ["python", "-c", \
    "import http.client as h, sys; c = h.HTTPConnection('127.0.0.1', 8000); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["tini", "--", "inkwise"]
CMD ["serve", "--host", "0.0.0.0"]
