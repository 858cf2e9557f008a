# Copy this file and the three beside it to /etc/edgevitals/. The other settings are in /usr/share/doc/edgevitals/.
sensor_id: "ward3-a"   # the broker lets this certificate use no other

mqtt:
  url: "mqtts://ward3.example.org:8883"
  ca_file: ca.pem
  cert_file: client.pem
  key_file: client.key
  commands: true

camera:
  source: "rpicam"   # a USB camera's device, rpicam, jetson, or rtsp://user@host/path

beds:
  - id: "bed-12"
