"""One stop on a robot's round: greet, recognise or enrol, examine, and compare with last time.

The terminal stands in for the robot's voice, and for the nurse who answers it. Needs python3-paho-mqtt.
"""
import argparse
import json
import queue
import sys
import uuid

from paho.mqtt import client as mqtt

GLANCE_SECONDS = 3
PATIENCE_SECONDS = 30  # beyond a command's own time


class Refused(Exception):
    """The sensor did not carry out a command."""


class Bed:
    """Sends one bed's face commands, and waits for each answer."""

    def __init__(self, options):
        self.topic = f"edgevitals/{options.sensor}/beds/{options.bed}"
        self.answers = queue.Queue()
        version = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
        self.client = mqtt.Client(*version)
        if options.ca:
            self.client.tls_set(options.ca, options.cert, options.key)
        if options.user:
            with open(options.password_file, encoding="utf-8-sig") as file:
                self.client.username_pw_set(options.user, file.readline().rstrip("\r\n"))
        subscribed = queue.Queue()
        self.client.on_connect = lambda client, *_: client.subscribe(f"{self.topic}/examination", qos=1)
        self.client.on_subscribe = lambda *_: subscribed.put(True)
        self.client.on_message = lambda _client, _data, message: self.answers.put(json.loads(message.payload))
        self.client.connect(options.host, options.port)
        self.client.loop_start()
        subscribed.get(timeout=PATIENCE_SECONDS)

    def ask(self, command, **fields):
        request = {"id": str(uuid.uuid4()), "command": command, **fields}
        self.client.publish(f"{self.topic}/examine", json.dumps(request), qos=1)
        while True:
            answer = self.answers.get(timeout=fields.get("seconds", 0) + PATIENCE_SECONDS)
            if answer["id"] == request["id"]:
                if not answer["ok"]:
                    raise Refused(answer["error"])
                return answer


def agrees(question):
    return input(f"{question} [y/N] ").strip().lower() in ("y", "yes")


def identify(bed):
    """The patient's reference once a person has confirmed it, or None."""
    glance = bed.ask("examine", seconds=GLANCE_SECONDS)
    if glance["eyes"] == "closed":
        print("The patient's eyes are closed: speaking softly.")
    if glance["patient"] is not None:
        return glance["patient"] if agrees(f"Nurse, is this {glance['patient']}?") else None
    if glance["reason"] != "unknown":
        print(f"I cannot tell who you are ({glance['reason']}).")
        return None
    if not agrees("We have not met. Do you consent to my keeping measurements of your face?"):
        return None
    patient = input("Nurse, what is the patient's reference? ").strip()
    bed.ask("enrol", patient=patient)
    print(f"Enrolled {patient}.")
    return patient


def report(now, earlier):
    for vital in ("pulse", "breathing"):
        rate = now[vital]["bpm"]
        # This visit's own glance is in the file too, and is too short to compare with.
        last = next((old for old in earlier if old.get("seconds", 0) > GLANCE_SECONDS and old[vital]["bpm"] is not None), None)
        if rate is None:
            print(f"{vital}: not read")
        elif last is None:
            print(f"{vital}: {rate:.0f}, with nothing to compare")
        else:
            print(f"{vital}: {rate:.0f}, {rate - last[vital]['bpm']:+.0f} since {last['time']}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sensor")
    parser.add_argument("bed")
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--seconds", type=int, default=30, help="how long to measure")
    for name in ("--ca", "--cert", "--key", "--user", "--password-file"):
        parser.add_argument(name)
    options = parser.parse_args()
    if options.user and not options.password_file:
        parser.error("--user needs --password-file")

    bed = Bed(options)
    print("Hello. Please look at me for a moment.")
    patient = identify(bed)
    print(f"Please keep still for {options.seconds} seconds.")
    examination = bed.ask("examine", seconds=options.seconds)
    is_confirmed = patient is not None and examination["patient"] == patient
    report(examination, examination["earlier"] if is_confirmed else [])


if __name__ == "__main__":
    try:
        main()
    except queue.Empty:
        sys.exit("No answer: check the login, the names, and the sensor's mqtt.commands and faces.enabled.")
    except (Refused, OSError, EOFError) as problem:
        sys.exit(f"Stopped: {problem}")
