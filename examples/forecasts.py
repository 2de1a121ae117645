#!/usr/bin/env python3
"""Prints each forecast's next step as it arrives. Needs the package confluent-kafka."""

import argparse
import json
import signal
import uuid

from confluent_kafka import Consumer, KafkaException


def forecasts(servers, topic, from_beginning):
    consumer = Consumer({
        "bootstrap.servers": servers,
        # A group of its own that keeps no position. To resume, fix the name and commit.
        "group.id": f"forecasts-{uuid.uuid4()}",
        "enable.auto.commit": False,
        "auto.offset.reset": "earliest" if from_beginning else "latest",
        # Otherwise a crash of the service could show a forecast twice.
        "isolation.level": "read_committed",
    })
    consumer.subscribe([topic])
    try:
        while True:
            message = consumer.poll(0.5)
            if message is None:
                continue
            if message.error():
                raise KafkaException(message.error())
            yield json.loads(message.value())
    finally:
        consumer.close()


def next_step(forecast, channel):
    """Such as 'temp=61.4 (61 to 61.8)'. What is not known yet is null in the record."""
    value = forecast["values"][channel][0]
    if value is None:
        return f"{channel}=?"
    text = f"{channel}={value:.6g}"
    if forecast["lower"] is not None and forecast["lower"][channel][0] is not None:
        text += f" ({forecast['lower'][channel][0]:.6g} to {forecast['upper'][channel][0]:.6g})"
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bootstrap-server", default="localhost:9092")
    parser.add_argument("--topic", default="prone.forecasts")
    parser.add_argument("--stream", help="only this stream")
    parser.add_argument("--from-beginning", action="store_true", help="also the earlier forecasts")
    options = parser.parse_args()
    for forecast in forecasts(options.bootstrap_server, options.topic, options.from_beginning):
        if options.stream in (None, forecast["stream"]):
            steps = [next_step(forecast, channel) for channel in forecast["values"]]
            print(forecast["stream"], forecast["sequence"], forecast["status"], *steps, flush=True)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        main()
    except KeyboardInterrupt:
        pass
