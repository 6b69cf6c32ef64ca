namespace BikeDispatch.Host.Formats.Text;

/// <summary>Reads a stream up to a limit, and shows its first bytes beforehand, even if it is a pipe.</summary>
/// <param name="packed">The stream that <paramref name="source"/> unpacks, if it does.</param>
internal sealed class LimitedStream(Stream source, string name, long maxBytes, LimitedStream? packed = null) : Stream
{
    private const int HeadBytes = 4;

    private byte[]? head;
    private long position;

    public ReadOnlySpan<byte> Head => head ??= ReadHead();

    /// <summary>The archive that the source lies in, which is closed with it.</summary>
    public Stream? Container { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public static InputException Damaged(string name, Exception error) =>
        new($"{name} is damaged or cut short, and cannot be unpacked. Copy or export it again.", error);

    public static void CheckPackingRatio(string name, long packedBytes, double unpackedBytes)
    {
        if (unpackedBytes > Limits.BytesAtAnyPackingRatio && unpackedBytes > packedBytes * Limits.PackingRatio)
        {
            throw new InputException(
                $"{name} unpacks to over {Limits.PackingRatio} times its size, the limit. "
                    + "If it is right, unpack it first."
            );
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var unreadHead = Head[(int)Math.Min(position, Head.Length)..];
        var count = Math.Min(unreadHead.Length, buffer.Length);
        unreadHead[..count].CopyTo(buffer);
        count += Fill(buffer[count..]);
        position += count;
        if (position > maxBytes)
            throw TooLarge();
        if (packed is not null)
            CheckPackingRatio(name, packed.position, position);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
            Container?.Dispose();
        }
        base.Dispose(disposing);
    }

    private byte[] ReadHead()
    {
        if (source.CanSeek && source.Length > maxBytes)
            throw TooLarge();
        var bytes = new byte[HeadBytes];
        return bytes[..Fill(bytes)];
    }

    private int Fill(Span<byte> buffer)
    {
        try
        {
            return source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(name, error);
        }
    }

    private InputException TooLarge() =>
        new(
            $"{name} holds over {maxBytes / Limits.MiB} MiB, the limit for such a file. "
                + "Check that it is the right file, or shorten it."
        );
}
