using System.CommandLine;
using System.Text;
using EdgeVitals.Core;
using EdgeVitals.Hosting.Services;
using EdgeVitals.Station.Accounts;

namespace EdgeVitals.Commands;

/// <summary>The password is read from standard input, so that it shows in no process list.</summary>
[CliCommand(92)]
internal sealed class UserCommand : Command
{
    public UserCommand()
        : base("user", "Manage the accounts of the nurse station on this machine.")
    {
        AddVerb(
            "add",
            "Add a user, or give one a new password. The password is asked for, or read from standard input.",
            (accounts, name) =>
                $"{(accounts.Add(name, AskPassword) ? "Added" : "Changed the password of")} {name} in {accounts.Path}"
        );
        AddVerb("remove", "Remove a user, and sign them out.", (accounts, name) =>
            accounts.Remove(name) > 0
                ? $"Removed {name} from {accounts.Path}"
                : $"Removed {name}, the last user: whoever can open the station's page can now act without a name"
        );

        var list = new Command("list", "Print the users' names.");
        var settings = new SettingsOptions(list);
        list.SetAction(parsed =>
        {
            new AccountFile(settings.LoadForStation(parsed))
                .Read()
                .ToList()
                .ForEach(account => Console.WriteLine(account.Name));
            return ExitCode.Done;
        });
        Subcommands.Add(list);
    }

    private static string AskPassword()
    {
        if (Console.IsInputRedirected)
        {
            char[] start = new char[AccountFile.MaxPasswordLength + 1];
            int length = 0;
            while (length < start.Length && Console.In.Read() is not (-1 or '\r' or '\n') and int letter)
            {
                start[length++] = (char)letter;
            }

            return new string(start, 0, length).TrimStart('\uFEFF');
        }

        string password = ReadUnseen("Password: ");
        return ReadUnseen("Again: ") == password ? password : throw new InputException("the two passwords differ");
    }

    private static string ReadUnseen(string prompt)
    {
        Console.Error.Write(prompt);
        var typed = new StringBuilder();
        for (ConsoleKeyInfo key; (key = Console.ReadKey(intercept: true)).Key != ConsoleKey.Enter; )
        {
            if (key.Key == ConsoleKey.Backspace)
            {
                typed.Length = Math.Max(0, typed.Length - 1);
            }
            else if (!char.IsControl(key.KeyChar))
            {
                typed.Append(key.KeyChar);
            }
        }

        Console.Error.WriteLine();
        return typed.ToString();
    }

    private void AddVerb(string verb, string description, Func<AccountFile, string, string> act)
    {
        var name = new Argument<string>("name") { Description = "As the log is to show it." };
        var command = new Command(verb, description) { name };
        var settings = new SettingsOptions(command);
        command.SetAction(parsed =>
        {
            Console.WriteLine(act(new AccountFile(settings.LoadForStation(parsed)), parsed.GetRequiredValue(name)));
            return ExitCode.Done;
        });
        Subcommands.Add(command);
    }
}
