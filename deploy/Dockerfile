# Built by image.sh, whose context holds a static binary and an empty folder.
FROM scratch
COPY fivenines /fivenines
COPY --chown=65532:65532 empty /tmp
COPY --chown=65532:65532 empty /data
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["/fivenines"]
