# Build from the repository's root: docker build -f ops/Dockerfile .
FROM python:3.11-slim AS build
RUN python -m venv /opt/tallywatt
COPY requirements.lock /src/
RUN /opt/tallywatt/bin/pip install --no-cache-dir --requirement /src/requirements.lock
COPY . /src
RUN /opt/tallywatt/bin/pip install --no-cache-dir --no-deps /src

FROM python:3.11-slim
COPY --from=build /opt/tallywatt /opt/tallywatt
RUN useradd --create-home tallywatt
USER tallywatt
WORKDIR /home/tallywatt
ENV PATH=/opt/tallywatt/bin:$PATH
EXPOSE 8750
ENTRYPOINT ["tallywatt"]
CMD ["--help"]
