using System.Text;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>
/// Decodes the bytes that are not UTF-8 as Windows-1252. So a file in either encoding is read in one pass, however
/// late its first accent comes.
/// </summary>
/// <param name="onFirstUse">Called at most once.</param>
internal sealed class Windows1252Fallback(Action onFirstUse) : DecoderFallback
{
    private Encoding? codePage;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new DecodedBuffer(this);

    private string Decode(byte[] bytes)
    {
        if (codePage is null)
        {
            codePage = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            onFirstUse();
        }
        return codePage.GetString(bytes);
    }

    private sealed class DecodedBuffer(Windows1252Fallback owner) : DecoderFallbackBuffer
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

        public override char GetNextChar()
        {
            if (next == text.Length)
                return '\0';
            next++;
            return text[next - 1];
        }

        public override bool MovePrevious()
        {
            if (next == 0)
                return false;
            next--;
            return true;
        }
    }
}
