# EdgeVitals settings. Only camera.source is needed; a commented value is the default unless it says "example".
# After a change:  sudo edgevitals doctor  and  sudo systemctl restart edgevitals
# A file named without a folder, as for password_file, is looked for in the folder secrets/ beside this file.

# sensor_id: ward3-a              # example; the default is the host name. Topics start with edgevitals/SENSOR_ID/
# log_level: information          # debug, information, warning, error
# method: auto
# region: face                    # face, forehead, cheeks, chin

camera:
  source: /dev/video0             # or rpicam, jetson, rtsp://user@host/path, command, simulated, or a video file
  # width: 640
  # height: 480
  # fps: 30
  # mains_hz: 50                  # 60 in the Americas and parts of Asia
  # lock_exposure: true
  # For rpicam there are also mode and tuning_file, and for rtsps:// ca_file.
  # loop: false                   # for a video file

# The default is one bed, "main", that fills the picture. `beds: auto` gives a reading per face instead. An example:
# beds:
#   - id: bed-12
#     zone: [0, 0, 0.5, 1]        # x, y, width, height, as fractions of the picture
#     outline: [[0.1, 0.1], [0.4, 0.1], [0.4, 0.9], [0.1, 0.9]]   # the mattress
#     away_minutes: 15
#     site: face                  # face, skin, finger, body
#     profile: adult              # adult, child, infant, newborn
#     bed_exit: "off"             # on, or hours such as "21:00-07:00"; it needs an outline to warn early
#   - id: bed-13
#     zone: [0.5, 0, 0.5, 1]
#     limits:
#       pulse_high: { medium: 120, high: 140 }
#       breathing_high: { medium: off }

# alarms:
#   delay_seconds: 10
#   no_breathing_seconds: 20      # a bed can have its own
#   no_reading_seconds: 60
#   breathing_unseen: true
#   breathing_unseen_seconds: 110
#   camera_lost_seconds: 10
#   bed_empty: false
#   bed_empty_seconds: 60

# A MAX30102 finger clip; by default there is none. An example:
# oximeter:
#   bus: 1                        # /dev/i2c-1
#   bed: bed-12
#   swap_leds: false

# Recognising and examining faces. It needs the package edgevitals-faces, and each patient's consent.
# faces:
#   enabled: false
#   keep_days: 30

mqtt:
  # Without a url, a broker of the sensor's own listens on `listen`.
  # listen: 127.0.0.1:1883
  # url: mqtts://broker.example.org:8883   # example, as are the next five
  # username: ward3-a
  # password_file: mqtt-password
  # ca_file: ca.pem
  # cert_file: sensor.pem
  # key_file: sensor.key
  # allow_unencrypted: false
  # commands: false               # while off, only `edgevitals acknowledge` on the box releases a high-priority alarm
  # home_assistant: false
  # fhir: false
  # waveform: false

web:
  # listen: 127.0.0.1:8750        # any other address needs token_file
  # token_file: web-token         # example, as are the next two
  # cert_file: web.pem            # serves HTTPS
  # key_file: web.key
  # preview: false                # shows the camera's picture on the sensor's page
