namespace EdgeVitals.Commands;

/// <summary>
/// Marks a subclass of <see cref="System.CommandLine.Command"/> as one of the program's commands, so that adding one
/// touches one file.
/// </summary>
/// <param name="order">Its place in the help text.</param>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class CliCommandAttribute(int order) : Attribute
{
    public int Order { get; } = order;
}
