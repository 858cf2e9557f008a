# Settings of `edgevitals station`. The edgevitals-station unit reads them from /etc/edgevitals/station.yaml.
# A file named without a folder is looked for in the folder secrets/ beside this file.

# sensor_id: ward3-desk           # names this station to the broker; the default is the host name. No two stations may share one
# state_dir: /var/lib/edgevitals/station   # the default. The unit may write nowhere else

mqtt:
  url: mqtts://broker.example.org:8883   # without it: the broker of a sensor on this machine
  username: station
  password_file: station-password
  ca_file: ca.pem

web:
  # listen: 127.0.0.1:8760        # any other address needs token_file
  # token_file: station-token     # example, as are the next three
  # cert_file: station.pem        # serves HTTPS
  # key_file: station.key
  # hosts: [station.example.org]
  # url: https://station.example.org:8760   # example. Gives each page a button that answers it

# The beds that must be heard from, and what the nurses call them.
# places:
#   - { bed: ward3-a/main, label: Room 4 }

# backup_hours: 24                # example. Keeps a whole copy of the database in the folder backup/ of state_dir

# Whom to tell when a red alarm, or a bed that nobody watches, stands unanswered. docs/paging.md has an example for ntfy.
# escalation:
#   - { after_seconds: 60, url: "https://pager.example.org/ward3", token_file: pager-token }
#   - { after_seconds: 300, url: "https://pager.example.org/technician", for: [technical], beds: ["ward3-a/*"] }
