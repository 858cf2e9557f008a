"""Runs a GStreamer pipeline as gst-launch does, and locks the white balance of its element "camera" once that has settled.

Arguments: the number of frames to settle for, then the pipeline. Those frames are dropped; each later one is announced in the words
that `gst-launch --verbose` uses. With the single argument --check, it only tells whether it could run.
"""
import signal
import sys
from types import SimpleNamespace

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GLib, Gst


def pass_frame(_pad: Gst.Pad, info: Gst.PadProbeInfo, run: SimpleNamespace) -> Gst.PadProbeReturn:
    """The lock takes a few frames to act, so it is set a quarter before the end of the settling."""
    run.frames += 1
    if run.frames == run.settling * 3 // 4:
        run.camera.set_property("awblock", True)
    if run.frames <= run.settling:
        return Gst.PadProbeReturn.DROP
    frame = info.get_buffer()
    print(f"(stamp:sink) ({frame.get_size()} bytes, pts: 0:00:{frame.pts / Gst.SECOND:.9f})", flush=True)
    return Gst.PadProbeReturn.OK


def play(settling: int, description: list[str]) -> None:
    pipeline = Gst.parse_launchv(description)
    run = SimpleNamespace(camera=pipeline.get_by_name("camera"), settling=settling, frames=0)
    pipeline.get_by_name("stamp").get_static_pad("sink").add_probe(Gst.PadProbeType.BUFFER, pass_frame, run)
    loop = GLib.MainLoop()
    bus = pipeline.get_bus()
    bus.add_signal_watch()
    bus.connect("message::eos", lambda *_: loop.quit())
    bus.connect("message::error", lambda _, message: (print("ERROR:", message.parse_error()[0].message, file=sys.stderr), loop.quit()))
    GLib.unix_signal_add(GLib.PRIORITY_HIGH, signal.SIGINT, loop.quit)
    pipeline.set_state(Gst.State.PLAYING)
    loop.run()
    pipeline.set_state(Gst.State.NULL)


Gst.init(None)
if sys.argv[1] == "--check":
    sys.exit(0 if Gst.ElementFactory.find("nvarguscamerasrc") else 1)
play(int(sys.argv[1]), sys.argv[2:])
