using System.Text;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, so that one pass serves both, wherever the first accent comes.</summary>
/// <param name="onFirstUse">Called at most once.</param>
internal sealed class Windows1252Fallback(Action onFirstUse) : DecoderFallback
{
    private Encoding? codePage;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(this);

    private string Decode(byte[] bytes)
    {
        if (codePage is null)
        {
            codePage = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            onFirstUse();
        }
        return codePage.GetString(bytes);
    }

    private sealed class Characters(Windows1252Fallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            text = owner.Decode(bytesUnknown);
            next = 0;
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            if (next == 0)
                return false;
            next--;
            return true;
        }
    }
}
