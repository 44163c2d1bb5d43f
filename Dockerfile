FROM python:3.11-slim AS build
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/fmea && /opt/fmea/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
# Building the wheel fetches the scripts and fonts, so the image needs no Node.
RUN /opt/fmea/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
# The font is for Chinese, Japanese and Korean in PDF reports.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --home-dir /data fmea \
    && install --directory --owner fmea --mode 700 /data
COPY --from=build /opt/fmea /opt/fmea
ENV PATH=/opt/fmea/bin:$PATH FMEA_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
EXPOSE 8000
# On its own the image is the whole product on SQLite: mount a volume at /data. docker-compose.yml gives other commands.
CMD ["fmea", "serve", "--host", "0.0.0.0"]
