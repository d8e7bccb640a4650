global using static Recovery.Tests.Waiting;

namespace Recovery.Tests;

internal static class Waiting
{
    /// <summary>Long enough that only a hang reaches it.</summary>
    public static TimeSpan Patience { get; } =
        TimeSpan.FromSeconds(int.Parse(Environment.GetEnvironmentVariable("RECOVERY_TEST_PATIENCE") ?? "90", null));

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static async Task<T> Until<T>(Func<Task<T>> read, Func<T, bool> holds)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (true)
        {
            var value = await read();
            if (holds(value))
            {
                return value;
            }

            Assert.True(clock.Elapsed < Patience, $"The condition never held. Last seen: {value}");
            await Task.Delay(20, Cancel);
        }
    }

    public static Task<T> Until<T>(Func<T> read, Func<T, bool> holds) => Until(() => Task.FromResult(read()), holds);
}
