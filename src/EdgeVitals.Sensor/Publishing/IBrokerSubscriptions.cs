using MQTTnet;

namespace EdgeVitals.Sensor.Publishing;

/// <summary>What <see cref="BrokerLink"/> subscribes to on each connection, and who gets the messages.</summary>
internal interface IBrokerSubscriptions
{
    IEnumerable<string> Filters { get; }

    void Receive(MqttApplicationMessage message);
}
