using System.Text;

namespace BikeDispatch.Host.Adapters.Programs.Processes;

/// <summary>A file of every line to and from the programs, for finding a mistake. Any thread may write.</summary>
internal sealed class ProgramLog(Stream file) : IDisposable
{
    private readonly Lock writing = new();
    private bool isClosed;
    private IOException? failure;

    /// <param name="label">Which process, and which of its streams.</param>
    public void Write(string label, ReadOnlySpan<byte> line)
    {
        lock (writing)
        {
            if (isClosed || failure is not null)
                return;
            try
            {
                file.Write(Encoding.UTF8.GetBytes($"{label} "));
                file.Write(line);
                file.WriteByte((byte)'\n');
                file.Flush();
            }
            catch (IOException error)
            {
                // This is a thread of one stream, where nobody could catch it.
                failure = error;
            }
        }
    }

    public void Dispose()
    {
        lock (writing)
        {
            isClosed = true;
            file.Dispose();
            if (failure is not null)
                throw new IOException($"--program-log is not complete. {failure.Message}", failure);
        }
    }
}
