using Recovery.Benchmarks;

foreach (var command in args is ["all"] ? Commands.OfResults : [args])
{
    if (args is ["all"])
    {
        Console.WriteLine($"\n## bench {string.Join(' ', command)}\n");
    }

    await Commands.RunAsync(command);
}
