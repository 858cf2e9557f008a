# Parameters for the ROS 2 package mqtt_client: one bed's rates and alarms as ROS topics, and spot checks the other way.
# It needs mqtt_client 2.4.2 or later.
/**/*:
  ros__parameters:
    broker:
      host: broker.example.org
      port: 8883
      tls:
        enabled: true
        ca_certificate: /etc/edgevitals-robot/ca.pem
    client:
      id: robot
      clean_session: true
      # From `edgevitals ward add DIR robot robot`. With a password instead, set broker.user and broker.pass.
      tls:
        certificate: /etc/edgevitals-robot/client.pem
        key: /etc/edgevitals-robot/client.key
    bridge:
      mqtt2ros:
        mqtt_topics:
          - edgevitals/ward3-a/availability
          - edgevitals/ward3-a/beds/bed-12/pulse
          - edgevitals/ward3-a/beds/bed-12/breathing
          - edgevitals/ward3-a/beds/bed-12/vitals
          - edgevitals/ward3-a/beds/bed-12/alarms
          - edgevitals/ward3-a/beds/bed-12/reply
        # Without ros_type, the bridge guesses a type from each message.
        edgevitals/ward3-a/availability:
          ros_topic: /bed_12/availability
          primitive: true
          ros_type: std_msgs/msg/String
          # Keeps the last value for a node that starts late.
          advanced: { mqtt: { qos: 1 }, ros: { queue_size: 1, qos: { durability: transient_local, reliability: reliable } } }
        edgevitals/ward3-a/beds/bed-12/pulse:
          { ros_topic: /bed_12/pulse, primitive: true, ros_type: std_msgs/msg/Float32 }
        edgevitals/ward3-a/beds/bed-12/breathing:
          { ros_topic: /bed_12/breathing, primitive: true, ros_type: std_msgs/msg/Float32 }
        # The whole reading as JSON, with presence and activity.
        edgevitals/ward3-a/beds/bed-12/vitals:
          { ros_topic: /bed_12/vitals, primitive: true, ros_type: std_msgs/msg/String }
        edgevitals/ward3-a/beds/bed-12/alarms:
          ros_topic: /bed_12/alarms
          primitive: true
          ros_type: std_msgs/msg/String
          # Keeps the last value for a node that starts late.
          advanced: { mqtt: { qos: 1 }, ros: { queue_size: 1, qos: { durability: transient_local, reliability: reliable } } }
        edgevitals/ward3-a/beds/bed-12/reply:
          { ros_topic: /bed_12/reply, primitive: true, ros_type: std_msgs/msg/String, advanced: { mqtt: { qos: 1 } } }
      ros2mqtt:
        ros_topics: [/bed_12/spot_check]
        /bed_12/spot_check:
          { mqtt_topic: edgevitals/ward3-a/beds/bed-12/spot_check, primitive: true, ros_type: std_msgs/msg/String }
