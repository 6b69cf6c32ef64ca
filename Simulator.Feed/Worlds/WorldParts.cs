using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The parts of a world that each of its vans acts on.</summary>
internal sealed record WorldParts(
    City City,
    TrueStock Stock,
    Staff Staff,
    WorldRandom Random,
    MessageSender Sender,
    RunFigures Figures
);
