namespace BikeDispatch.Tests.Host;

internal static class Eventually
{
    public static Task TrueAsync(Func<bool> condition) => TrueAsync(() => Task.FromResult(condition()));

    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        using var patience = new CancellationTokenSource(RunningService.Patience);
        while (!await condition())
        {
            Assert.False(patience.IsCancellationRequested, "The condition never came true.");
            await Task.Delay(20);
        }
    }
}
