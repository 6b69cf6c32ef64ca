using System.Text;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>
/// Reads a file as UTF-8 or in a code page, in one pass. ASCII is the same in both, so the choice waits for the first
/// other byte. It then holds for the rest, because a few letters of a code page can be valid UTF-8 by chance.
/// </summary>
/// <param name="onCodePage">Called if the code page is chosen.</param>
internal sealed class Utf8OrCodePageReader(Stream source, Encoding codePage, Action? onCodePage) : BlockReader
{
    /// <summary>A damaged letter here and there does not make a file another encoding.</summary>
    private const double MostInvalidShare = 0.2;

    private readonly byte[] bytes = new byte[2 * Limits.BufferBytes];
    private readonly char[] characters = new char[2 * Limits.BufferBytes + 8];
    private Decoder? decoder;

    protected override ReadOnlyMemory<char> NextBlock()
    {
        var count = Fill(bytes.AsSpan(0, Limits.BufferBytes));
        if (decoder is null && !Ascii.IsValid(bytes.AsSpan(0, count)))
        {
            // The first such byte may be the last of the block, and is too little to judge by.
            count += Fill(bytes.AsSpan(count));
            decoder = Choose(bytes.AsSpan(0, count)).GetDecoder();
        }
        var length = decoder is null
            ? Encoding.ASCII.GetChars(bytes.AsSpan(0, count), characters)
            : decoder.GetChars(bytes.AsSpan(0, count), characters, flush: count < Limits.BufferBytes);
        return characters.AsMemory(0, length);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }

    private int Fill(Span<byte> buffer) => source.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);

    private Encoding Choose(ReadOnlySpan<byte> sample)
    {
        var asUtf8 = Encoding.UTF8.GetString(sample);
        var invalid = asUtf8.AsSpan().Count('\uFFFD');
        if (invalid <= MostInvalidShare * asUtf8.Count(character => !char.IsAscii(character)))
            return Encoding.UTF8;
        onCodePage?.Invoke();
        return codePage;
    }
}
