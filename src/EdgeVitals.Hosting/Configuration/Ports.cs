using System.Net;
using System.Net.Sockets;

namespace EdgeVitals.Hosting.Configuration;

internal static class Ports
{
    /// <summary>The same address with the wanted port if it is free just now, or else with one that is.</summary>
    public static IPEndPoint ThisOrAFreeOne(IPEndPoint wanted)
    {
        try
        {
            using var socket = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(wanted);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException)
        {
            return wanted.Port == 0 ? wanted : ThisOrAFreeOne(new IPEndPoint(wanted.Address, 0));
        }
    }

    /// <summary>How a client on this box reaches a server that listens there.</summary>
    public static IPEndPoint Reachable(IPEndPoint listen) =>
        listen.Address.Equals(IPAddress.Any) ? new(IPAddress.Loopback, listen.Port)
        : listen.Address.Equals(IPAddress.IPv6Any) ? new(IPAddress.IPv6Loopback, listen.Port)
        : listen;
}
