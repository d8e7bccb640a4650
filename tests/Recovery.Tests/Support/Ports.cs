using System.Net;
using System.Net.Sockets;

namespace Recovery.Tests;

/// <summary>For servers that must come back on the port that they had.</summary>
internal static class Ports
{
    // Below the range from which the system hands out ports, so none is taken while its server is down.
    private static int last = 20_000 + (Environment.ProcessId % 100 * 100);

    public static int Free()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref last));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // It is in use.
            }
        }
    }
}
