# From the root of the checkout: docker build -f infra/Dockerfile -t recovery .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Host --use-current-runtime --self-contained false --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for the health check, and the fonts are for the reports' charts.
RUN apt-get update \
  && apt-get install -y --no-install-recommends curl fontconfig fonts-dejavu-core tzdata \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o "$APP_UID" /data /secrets
COPY --from=build /app /app
USER $APP_UID
WORKDIR /data
VOLUME /data
ENV RECOVERY_URLS=http://0.0.0.0:5080
EXPOSE 5080
HEALTHCHECK --interval=10s --start-period=60s CMD ["curl", "--fail", "--silent", "http://127.0.0.1:5080/health/ready"]
ENTRYPOINT ["/app/recovery"]
CMD ["serve"]
