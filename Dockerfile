FROM python:3.12-slim-trixie

RUN apt-get update \
    && apt-get install --yes --no-install-recommends valkey-server \
    && rm -r /var/lib/apt/lists

COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY examples /source/examples
COPY farkas /source/farkas
COPY service /source/service
COPY workers /source/workers
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home --uid 10001 farkas \
    && install --directory --owner farkas /home/farkas/farkas-data /home/farkas/blobs /opt/kernels

# The kernels are compiled now, for any processor of this architecture, and are only read from here on.
ENV FARKAS_CACHE_DIR=/opt/kernels NUMBA_CPU_NAME=generic
USER farkas
WORKDIR /home/farkas
RUN farkas warm

# With these two, the root can be read-only.
VOLUME /home/farkas/farkas-data /tmp
ENV FARKAS_HOST=0.0.0.0
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=30s CMD ["farkas", "health", "api"]
CMD ["farkas", "serve"]
