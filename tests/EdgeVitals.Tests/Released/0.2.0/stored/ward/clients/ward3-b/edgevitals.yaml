# Copy this file and the three beside it to /etc/edgevitals/. The other settings are in /usr/share/doc/edgevitals/.
sensor_id: "ward3-b"   # the broker lets this certificate use no other

mqtt:
  url: "mqtts://ward3.example.org:8883"
  ca_file: ca.pem
  cert_file: client.pem
  key_file: client.key
  commands: true

camera:
  source: "/dev/video0"   # a USB camera's device, rpicam, jetson, or rtsp://user@host/path

beds:
  - id: "main"
