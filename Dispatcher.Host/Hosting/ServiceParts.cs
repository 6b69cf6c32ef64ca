using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Demo;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.Adapters.Rainfall;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.Refitting;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Runtime.Upkeep;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using MediatR;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace BikeDispatch.Host.Hosting;

/// <summary>All the parts of the live service, and the order in which they start and hear of a commit.</summary>
internal static class ServiceParts
{
    public static void AddServiceParts(this IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton(settings.Time);
        services.AddSingleton(settings.Dispatch);
        services.AddSingleton(settings.Storage);
        services.AddSingleton(settings.Web);
        services.AddSingleton(settings.Bus with { AlwaysSignIn = settings.Web.IsExposed });
        services.AddSingleton(_ =>
            Database.Open(settings.Storage.DataFolder, settings.Storage.CityFolder, settings.Backups?.Folder)
        );
        services.AddSingleton(_ => Credentials.Open(settings.Storage.DataFolder, settings.Time));
        // Not found among the services, so that no part can hold on to the city that the service started with.
        services.AddSingleton(provider =>
            ActivatorUtilities.CreateInstance<DurableDispatcher>(provider, settings.City)
        );

        services.AddSingleton<AlertBoard>();

        // The handlers hold state, so they are registered by hand as singletons, and not found by MediatR's scan.
        services.AddSingleton<ISender, Mediator>();
        services.AddSingleton<IPublisher, Mediator>();
        services.AddSingleton<IRequestHandler<SendPageMessage, Ack>, PageMessageHandler>();

        services.AddLoops(settings);
        services.AddCommitHandlers(settings);
        services.AddWebApi();
        services.AddMonitoring();
    }

    /// <summary>They start in this order, before the web server, and stop in the reverse order.</summary>
    private static void AddLoops(this IServiceCollection services, ServiceSettings settings)
    {
        if (settings.Bus.ExternalBroker is { } address)
        {
            services.AddSingleton<IBroker>(new ExternalBroker(address));
        }
        else
        {
            services.AddLoop<EmbeddedBroker>();
            services.AddSingleton<IBroker>(provider => provider.GetRequiredService<EmbeddedBroker>());
        }

        services.AddLoop<RunningCity>();
        services.AddLoop<BusConnection>();
        services.AddLoop<BrokerWatch>();
        if (settings.Web.Certificate is { } certificate)
            services.AddSingleton(certificate).AddLoop<CertificateWatcher>();
        if (settings.Dispatch.Clock == ClockSource.Wall)
            services.AddLoop<WallClock>();
        if (settings.CitySource is not null)
            services.AddSingleton(settings.CitySource).AddLoop<CityFolderWatcher>();
        if (settings.Feed is not null)
            services.AddSingleton(settings.Feed).AddLoop<FeedPoller>();
        if (settings.Notifications is not null)
            services.AddSingleton(settings.Notifications).AddLoop<Notifier>();
        if (settings.Weather is not null)
            services.AddSingleton(settings.Weather).AddLoop<WeatherPoller>();
        services.AddLoop<JournalCheck>();
        if (settings.Backups is not null)
            services.AddSingleton(new BackupRotation(settings.Storage, settings.Backups)).AddLoop<NightlyBackup>();
        if (settings.Refits)
        {
            services.AddSingleton(new RefitReportFile(new LearntFolder(settings.Storage.DataFolder)));
            services.AddSingleton<JournalRefit>().AddLoop<NightlyRefit>();
            services.AddSingleton<INotificationHandler<RefitReport>>(provider =>
                provider.GetRequiredService<PageUpdates>()
            );
        }
    }

    /// <summary>
    /// They hear of each <see cref="BatchCommitted"/> on the writer, one after another in this order.
    /// </summary>
    private static void AddCommitHandlers(this IServiceCollection services, ServiceSettings settings)
    {
        services.AddCommitHandler<BusAnnouncer>();
        services.AddCommitHandler<AckedSender>();
        services.AddCommitHandler<PageUpdates>();
        if (settings.Dispatch.Clock == ClockSource.Wall)
        {
            services.AddCommitHandler<WallClock>();
            services.AddCommitHandler<ClockWatch>();
        }
        if (settings.Demo is not null)
            services.AddSingleton(settings.Demo).AddCommitHandler<DemoBridge>();
        if (settings.Weather is not null)
            services.AddCommitHandler<WeatherPoller>();
        if (settings.Refits)
            services.AddCommitHandler<NightlyRefit>();
        services.AddCommitHandler<JournalCheck>();
        if (settings.Backups is not null)
            services.AddCommitHandler<NightlyBackup>();
        services.AddCommitHandler<Metrics>();
        services.AddCommitHandler<ActivityLog>();
    }

    private static void AddLoop<T>(this IServiceCollection services)
        where T : BackgroundService
    {
        services.TryAddSingleton<T>();
        services.AddHostedService(provider => provider.GetRequiredService<T>());
    }

    private static void AddCommitHandler<T>(this IServiceCollection services)
        where T : class, INotificationHandler<BatchCommitted>
    {
        services.TryAddSingleton<T>();
        services.AddSingleton<INotificationHandler<BatchCommitted>>(provider => provider.GetRequiredService<T>());
    }
}
