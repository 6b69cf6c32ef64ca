namespace BikeDispatch.Host.Formats.Text;

/// <summary>Text that a subclass makes one block at a time.</summary>
internal abstract class BlockReader : TextReader
{
    private ReadOnlyMemory<char> unread;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (unread.IsEmpty)
            unread = NextBlock();
        var count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    /// <summary>Empty at the end of the text.</summary>
    protected abstract ReadOnlyMemory<char> NextBlock();
}
