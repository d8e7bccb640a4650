using System.Runtime.ExceptionServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Recovery.Api;
using Recovery.Planner;
using Recovery.Projections;
using Serilog;
using Serilog.Core;

namespace Recovery.Host;

/// <summary>The running service. <c>serve</c>, <c>demo</c> and the tests all start it here.</summary>
internal sealed class RecoveryService : IAsyncDisposable
{
    private readonly WebApplication app;
    private readonly JournalDatabase database;
    private readonly ServiceStartup startup;
    private readonly Logger log;
    private readonly bool isNode;

    private RecoveryService(ServiceSettings settings, TextWriter output)
    {
        var urls = ListenUrls.Check(settings);
        log = ServiceLog.Create(settings, output);
        isNode = settings.Cluster is not null;
        database = settings.Postgres is { } connection ? new Postgres(connection) : DataFolder.Own(settings.Data);

        // An empty builder reads no appsettings.json and no ASPNETCORE_ variable, which could move the service off
        // loopback.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .UseUrls(urls)
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.MaxRequestBodySize = WriteRoutes.MaxCaseBytes;
                kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = settings.Certificate);
            });
        builder
            .Services.AddSerilog(log)
            .AddSingleton(settings)
            .AddJournal(database, settings.Cluster)
            .AddApi(settings.ForApi())
            .AddSingleton<BackgroundWork>()
            .AddSingleton<DispatchService>()
            .AddSingleton<ServiceStartup>()
            .AddHostedService(provider => provider.GetRequiredService<ServiceStartup>());
        app = builder.Build();
        startup = app.Services.GetRequiredService<ServiceStartup>();
        app.UseApi();
    }

    public Uri Url => new(app.Urls.First());

    public Journal Journal => app.Services.GetRequiredService<Journal>();

    public static async Task<RecoveryService> StartAsync(
        ServiceSettings settings,
        TextWriter output,
        CancellationToken cancel
    )
    {
        var service = new RecoveryService(settings, output);
        try
        {
            await service.app.StartAsync(cancel);
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }

        service.log.Information(
            "Listening on {Urls} with policy {Policy}, journal in {Data}, Kafka {Kafka}",
            string.Join(' ', service.app.Urls),
            settings.Policy.Name,
            service.database.Name,
            settings.Kafka?.Brokers ?? "not used"
        );
        return service;
    }

    /// <summary>Throws if the service has stopped by itself, so that whatever supervises it starts it again.</summary>
    public async Task WaitForShutdownAsync(CancellationToken stop)
    {
        await app.WaitForShutdownAsync(stop);
        if (stop.IsCancellationRequested)
        {
            return;
        }

        if (startup.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        if (isNode)
        {
            throw new IOException("This node has lost its place in the cluster. Start it again to rejoin.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        database.Dispose();

        // What a hung Seq has not taken by now is on the console.
        await Task.WhenAny(log.DisposeAsync().AsTask(), Task.Delay(TimeSpan.FromSeconds(3)));
    }
}
