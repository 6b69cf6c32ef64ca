namespace BikeDispatch.Host.Formats.Tables;

/// <summary>For a table whose columns the user can name.</summary>
/// <param name="AllowsNoHeader">Whether the table may begin with a row of values.</param>
/// <param name="MissingColumnsError">Makes the error from the file's name and the nearest header.</param>
internal sealed record HeaderOptions(bool AllowsNoHeader, Func<string, Header, InputException> MissingColumnsError);
