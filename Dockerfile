FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
# The libraries come first, so that a change of source does not download them again.
COPY pom.xml ./
RUN mvn -B -q dependency:copy-dependencies -DincludeScope=runtime -DoutputDirectory=target/lib
COPY topics topics
COPY src/main src/main
RUN mvn -B -q package -Dmaven.test.skip -Dassembly.skipAssembly

FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --no-create-home prone && install -d -o prone -g prone /data
COPY --from=build /build/target/lib /opt/prone/lib
COPY --from=build /build/target/prone.jar /opt/prone/lib/
COPY prone /opt/prone/
RUN chmod 755 /opt/prone/prone && ln -s /opt/prone/prone /usr/local/bin/prone

# The rest of the memory is for RocksDB and the JVM itself.
ENV JAVA_OPTS=-XX:MaxRAMPercentage=60
ENV PRONE_DATA_DIR=/data
# Beyond loopback, serve also asks for PRONE_HTTP_TOKEN or PRONE_HTTP_OPEN=true.
ENV PRONE_HTTP_HOST=0.0.0.0
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
# Bash makes the request, so the image needs no HTTP client.
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${PRONE_HTTP_PORT:-8080} && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["prone"]
CMD ["serve"]
