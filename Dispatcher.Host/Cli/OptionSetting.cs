namespace BikeDispatch.Host.Cli;

/// <summary>An option that is set in the environment or in a settings file.</summary>
/// <param name="Args">The same setting, written as flags.</param>
/// <param name="Source">Ends the sentence "--port is set …", such as "by BIKEDISPATCH_PORT".</param>
internal sealed record OptionSetting(string OptionName, string[] Args, string Source);
