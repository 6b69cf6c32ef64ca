using System.Buffers;
using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>
/// The file of <c>--events</c>: each message to the dispatcher, as one line of JSON with its topic and payload.
/// </summary>
internal sealed class EventLog : IDisposable
{
    private readonly City city;
    private readonly Topics topics;
    private readonly FileStream file;
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Utf8JsonWriter json;

    public EventLog(string path, City city, Topics? topics = null)
    {
        this.city = city;
        this.topics = topics ?? new Topics();
        file = OutputFile.Create("--events", path);
        json = new Utf8JsonWriter(line, JsonOutput.Compact);
    }

    public void Write(Message message)
    {
        json.WriteStartObject();
        json.WriteString("topic", topics.Of(message));
        json.WritePropertyName("payload");
        MessageJson.Write(json, message, city.Calendar.Zone);
        json.WriteEndObject();
        json.Flush();
        file.Write(line.WrittenSpan);
        file.WriteByte((byte)'\n');
        line.ResetWrittenCount();
        json.Reset();
    }

    public void Dispose()
    {
        json.Dispose();
        file.Dispose();
    }
}
