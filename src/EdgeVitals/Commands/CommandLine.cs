using System.CommandLine;
using System.Reflection;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Services;

namespace EdgeVitals.Commands;

/// <summary>
/// Parses the arguments, runs the command, and turns what went wrong into one line and an exit status.
/// </summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args)
    {
        ParseResult parsed = Parse(args);
        if (parsed.Errors.Count > 0)
        {
            string command = "";
            for (
                Command? level = parsed.CommandResult.Command;
                level is not (null or RootCommand);
                level = level.Parents.OfType<Command>().FirstOrDefault()
            )
            {
                command = $"{level.Name} {command}";
            }

            return Fail(
                ExitCode.BadInput,
                $"{string.Join(' ', parsed.Errors.Select(e => e.Message))} See `edgevitals {command}--help`."
            );
        }

        try
        {
            // Commands handle signals themselves: the daemon has goodbyes to say, the others just end.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (InputException problem)
        {
            return Fail(ExitCode.BadInput, problem.Message);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return Fail(ExitCode.Failed, problem.Message);
        }
        catch (Exception bug)
        {
            await Console.Error.WriteLineAsync($"edgevitals: internal error: {bug}");
            return ExitCode.Failed;
        }
    }

    /// <summary>A path that starts with @ is a path, not a file of further arguments.</summary>
    public static ParseResult Parse(string[] args) =>
        Root().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    private static RootCommand Root()
    {
        var root = new RootCommand(
            "Pulse and breathing from a camera, published over MQTT. Not a certified medical device."
        );
        IEnumerable<Type> commands =
            from type in typeof(CommandLine).Assembly.GetTypes()
            let mark = type.GetCustomAttribute<CliCommandAttribute>()
            where mark is not null
            orderby mark.Order
            select type;
        foreach (Type type in commands)
        {
            root.Subcommands.Add((Command)Activator.CreateInstance(type)!);
        }

        return root;
    }

    private static int Fail(int status, string message)
    {
        Console.Error.WriteLine($"edgevitals: {message.ReplaceLineEndings(" ")}");
        return status;
    }
}
