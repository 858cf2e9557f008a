# An automation for a sensor called ward3-a: a notification for each alarm that sounds, and for the sensor going
# offline.
- alias: EdgeVitals alarm
  mode: queued
  triggers:
    - trigger: mqtt
      topic: edgevitals/ward3-a/beds/+/events
      qos: 1
      value_template: "{{ value_json.state }}"
      payload: active
  conditions:
    - condition: template
      value_template: "{{ trigger.payload_json.advisory is undefined }}"
  actions:
    - action: persistent_notification.create
      data:
        # An event that is sent twice keeps its id, and so makes one notification.
        notification_id: "{{ trigger.payload_json.id }}"
        title: "{{ trigger.payload_json.bed }}: {{ trigger.payload_json.alarm }} {{ trigger.payload_json.cause | default('') }}"
        message: "{{ trigger.payload_json.priority }} priority, at {{ trigger.payload_json.time }}"

- alias: EdgeVitals offline
  triggers:
    - trigger: mqtt
      topic: edgevitals/ward3-a/availability
      payload: offline
  actions:
    - action: persistent_notification.create
      data:
        title: ward3-a is offline
        message: Its beds are not being watched.
