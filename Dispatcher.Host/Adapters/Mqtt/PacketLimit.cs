namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Follows the MQTT framing of what a client sends, and fails at the header of a packet that is too large. MQTTnet would set aside
/// whatever a header announces, up to 256 MB, before anyone has signed in.
/// </summary>
internal sealed class PacketLimit(Stream inner) : Stream
{
    public const int LargestPacket = 1 << 20;
    public const int LargestConnect = 32 << 10;

    private const int BetweenPackets = -1;

    private int limit = LargestConnect;
    private int shift = BetweenPackets;
    private long announced;
    private long bodyLeft;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        Follow(buffer.AsSpan(offset, inner.Read(buffer, offset, count)));

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await inner.ReadAsync(buffer, cancellationToken);
        return Follow(buffer.Span[..count]);
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        inner.WriteAsync(buffer, cancellationToken);

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, offset, count, cancellationToken);

    public override void Flush() => inner.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }

    private int Follow(ReadOnlySpan<byte> bytes)
    {
        for (var at = 0; at < bytes.Length; )
        {
            var skipped = (int)Math.Min(bodyLeft, bytes.Length - at);
            at = at + skipped;
            bodyLeft = bodyLeft - skipped;
            if (at < bytes.Length)
                FollowHeader(bytes[at++]);
        }
        return bytes.Length;
    }

    /// <summary>A header is a byte of type, then the length at seven bits a byte, lowest first.</summary>
    private void FollowHeader(byte next)
    {
        if (shift == BetweenPackets)
        {
            shift = 0;
            announced = 0;
            return;
        }
        announced |= (long)(next & 0x7f) << shift;
        shift += 7;
        if (announced > limit || shift > 28)
            throw new IOException($"A packet is over {limit} bytes.");
        if (next < 0x80)
        {
            bodyLeft = announced;
            shift = BetweenPackets;
            limit = LargestPacket;
        }
    }
}
