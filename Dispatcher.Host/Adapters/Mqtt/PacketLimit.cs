namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Follows the MQTT framing of what a client sends, and fails at the header of a packet that is too large. MQTTnet
/// would allocate whatever a header announces, up to 256 MB, before anyone has signed in.
/// </summary>
internal sealed class PacketLimit(Stream inner) : Stream
{
    public const int LargestPacket = 1 << 20;
    public const int LargestConnect = 32 << 10;

    // A header is one byte of type, then up to four of length. Each of those holds seven bits, lowest first.
    private const int MostLengthBytes = 4;
    private const int BitsPerLengthByte = 7;
    private const int LengthBits = 0x7f;
    private const int MoreLengthFollows = 0x80;

    /// <summary>The first packet is CONNECT, which has a lower limit.</summary>
    private int limit = LargestConnect;
    private bool isReadingLength;
    private int lengthBytesRead;
    private long announcedLength;
    private long bodyBytesLeft;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var bytesRead = inner.Read(buffer, offset, count);
        Check(buffer.AsSpan(offset, bytesRead));
        return bytesRead;
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var bytesRead = await inner.ReadAsync(buffer, cancellationToken);
        Check(buffer.Span[..bytesRead]);
        return bytesRead;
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

    private void Check(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (bodyBytesLeft > 0)
            {
                var skipped = (int)Math.Min(bodyBytesLeft, bytes.Length);
                bodyBytesLeft -= skipped;
                bytes = bytes[skipped..];
                continue;
            }
            if (isReadingLength)
                OnLengthByte(bytes[0]);
            else
                OnTypeByte();
            bytes = bytes[1..];
        }
    }

    private void OnTypeByte()
    {
        isReadingLength = true;
        lengthBytesRead = 0;
        announcedLength = 0;
    }

    private void OnLengthByte(byte value)
    {
        announcedLength |= (long)(value & LengthBits) << (BitsPerLengthByte * lengthBytesRead);
        lengthBytesRead++;
        if (announcedLength > limit || lengthBytesRead > MostLengthBytes)
            throw new IOException($"A packet is over {limit} bytes.");
        if ((value & MoreLengthFollows) != 0)
            return;
        isReadingLength = false;
        bodyBytesLeft = announcedLength;
        limit = LargestPacket;
    }
}
