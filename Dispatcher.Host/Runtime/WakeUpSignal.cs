using System.Threading.Channels;

namespace BikeDispatch.Host.Runtime;

/// <summary>Wakes one waiting loop. Raising it never blocks, and many raises count as one.</summary>
internal sealed class WakeUpSignal
{
    private readonly Channel<bool> raised = Channel.CreateBounded<bool>(capacity: 1);

    public void Raise() => raised.Writer.TryWrite(true);

    public async Task WaitAsync(CancellationToken cancellation) => await raised.Reader.ReadAsync(cancellation);
}
