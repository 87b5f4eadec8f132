# Three brokers, any number of workers and a coordinator, on one Docker host.
# compose.sh builds the image, sets the variables and starts them.

x-common: &common
  image: ${FIVENINES_IMAGE:-fivenines}
  environment:
    NATS_URL: nats://broker1:4222,nats://broker2:4222,nats://broker3:4222
    NATS_TOKEN: ${NATS_TOKEN:?set it to a secret, or use compose.sh}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-broker: &broker
  <<: *common
  command: broker --listen :4222 --store /data --metrics :9090 --cluster :6222 --routes broker1:6222,broker2:6222,broker3:6222
  ports: ["127.0.0.1::4222"] # see `compose.sh port broker1 4222`
  restart: unless-stopped

services:
  broker1:
    <<: *broker
    hostname: broker1
    volumes: ["broker1:/data"]
  broker2:
    <<: *broker
    hostname: broker2
    volumes: ["broker2:/data"]
  broker3:
    <<: *broker
    hostname: broker3
    volumes: ["broker3:/data"]

  worker:
    <<: *common
    command: worker --workers ${FIVENINES_SLOTS:-1} --metrics :9090
    restart: unless-stopped

  coordinator:
    <<: *common
    command: run
    user: ${FIVENINES_USER:-65532:65532} # the owner of the result folder
    volumes: ["${FIVENINES_DIR:-.}:/data"]

volumes:
  broker1:
  broker2:
  broker3:
