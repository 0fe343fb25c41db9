FROM python:3.12-slim

COPY pyproject.toml constraints.txt README.md LICENSE /source/
COPY examples /source/examples
COPY farkas /source/farkas
COPY service /source/service
COPY workers /source/workers
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home --uid 10001 farkas

USER farkas
WORKDIR /home/farkas
# Compile the kernels now, so that a container is ready in seconds.
RUN mkdir farkas-data && farkas warm

ENV FARKAS_HOST=0.0.0.0
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s CMD ["farkas", "health", "api"]
CMD ["farkas", "serve"]
