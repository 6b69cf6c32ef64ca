using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The parts of a world that each of its vans acts on.</summary>
/// <param name="TrueTravel">The times that vans really take on average, which the dispatcher is not told.</param>
internal sealed record WorldParts(
    City City,
    StreetSettings Street,
    Travel TrueTravel,
    TrueStock Stock,
    Staff Staff,
    WorldRandom Random,
    MessageSender Sender,
    RunFigures Figures
);
