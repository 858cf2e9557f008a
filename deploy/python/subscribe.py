"""Prints every bed's pulse, breathing and presence. Usage: python3 subscribe.py HOST PORT"""
import json, sys
from paho.mqtt import subscribe

def show(client, userdata, message):
    reading = json.loads(message.payload)
    pulse, breathing = (reading[vital]["bpm"] or reading[vital]["status"] for vital in ("pulse", "breathing"))
    print(reading["sensor"], reading["bed"], "pulse", pulse, "breathing", breathing, reading.get("presence", ""), flush=True)

subscribe.callback(show, "edgevitals/+/beds/+/vitals", hostname=sys.argv[1], port=int(sys.argv[2]))
