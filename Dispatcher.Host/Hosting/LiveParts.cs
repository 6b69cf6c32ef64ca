using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Demo;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Hosting;

internal static class LiveParts
{
    public static void AddLiveDispatch(
        this IServiceCollection services,
        ServiceOptions options,
        DurableDispatcher dispatcher,
        MqttAddress broker
    )
    {
        // The handlers hold state, so they are registered as singletons instead of being found by a scan.
        services.AddSingleton<ISender, Mediator>().AddSingleton<IPublisher, Mediator>();
        services
            .AddSingleton(options)
            .AddSingleton(dispatcher)
            .AddSingleton(broker)
            .AddSingleton<Inbox>()
            .AddSingleton<BusConnection>();
        services
            .AddCommitHandler<BusAnnouncer>()
            .AddCommitHandler<PageMessages>()
            .AddCommitHandler<WallClock>()
            .AddCommitHandler<DemoBridge>();
        services.AddCommitHandler<AckedSender>();
        services.AddSingleton<IRequestHandler<SendMessage, Ack>>(provider =>
            provider.GetRequiredService<PageMessages>()
        );
    }

    /// <summary>Handlers run on the writer, one after another in the order added.</summary>
    public static IServiceCollection AddCommitHandler<T>(this IServiceCollection services)
        where T : class, INotificationHandler<Committed> =>
        services
            .AddSingleton<T>()
            .AddSingleton<INotificationHandler<Committed>>(provider => provider.GetRequiredService<T>());
}
