FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/fairvalue \
    && /opt/fairvalue/bin/pip install --no-cache-dir --constraint /source/scripts/constraints.txt /source

FROM python:3.11-slim-bookworm
# For names in Chinese, Japanese or Korean in the PDF.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home fairvalue
COPY --from=build /opt/fairvalue /opt/fairvalue
ENV PATH=/opt/fairvalue/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /home/fairvalue
EXPOSE 8000
CMD ["gunicorn", "--config", "python:fairvalue_site.gunicorn", "--bind", "0.0.0.0:8000"]
