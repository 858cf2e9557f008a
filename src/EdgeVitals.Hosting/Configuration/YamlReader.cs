using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EdgeVitals.Hosting.Configuration;

/// <summary>
/// Turns YAML into <see cref="SettingsNode"/>s. Tags are ignored, aliases share their node, and nesting is limited.
/// </summary>
internal sealed class YamlReader
{
    public const int MaxDepth = 12;

    private readonly Dictionary<AnchorName, SettingsNode> _anchors = [];
    private readonly Parser _parser;
    private readonly bool _fromFile;

    private YamlReader(string text, bool fromFile)
    {
        _parser = new Parser(new StringReader(text));
        _fromFile = fromFile;
    }

    /// <exception cref="FormatException">The text is not one YAML document within the limits.</exception>
    public static SettingsNode Read(string text, bool fromFile)
    {
        var reader = new YamlReader(text, fromFile);
        try
        {
            return reader.Document();
        }
        catch (Exception problem) when (problem is YamlException or InvalidOperationException or ArgumentException)
        {
            // The scanner reports some malformed text with the latter two, and without a position.
            long line = (problem as YamlException)?.Start.Line ?? reader._parser.Current?.End.Line ?? 1;
            int tabbed =
                1
                + Array.FindIndex(text.Split('\n'), row =>
                    row.TrimStart(' ').StartsWith('\t') && row.Trim().Length > 0
                );
            string cause =
                problem is YamlException ? problem.Message.TrimEnd('.') : "a bracket or quote may be unclosed";
            throw new FormatException(
                tabbed > 0
                    ? $"line {tabbed}: indent with spaces, not tabs"
                    : $"not valid YAML near line {line}: {cause}",
                problem
            );
        }
    }

    private SettingsNode Document()
    {
        var root = new SettingsNode(0);
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            SettingsNode next = Node(0);
            root =
                next.IsEmpty ? root
                : root.IsEmpty ? next
                : throw new FormatException($"a second YAML document starts near line {next.Line}");
            _parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private SettingsNode Node(int depth)
    {
        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return _anchors.GetValueOrDefault(alias.Value)
                ?? throw new FormatException($"the alias on line {alias.Start.Line} has no anchor before it");
        }

        NodeEvent start = _parser.Consume<NodeEvent>();
        int line = _fromFile ? (int)start.Start.Line : 0;
        SettingsNode node = start switch
        {
            _ when depth > MaxDepth => throw new FormatException(
                $"line {start.Start.Line} is nested more than {MaxDepth} deep"
            ),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new(line),
            Scalar scalar => new(line, scalar.Value),
            SequenceStart => new(line, Items: Items(depth)),
            _ => new(line, Keys: Keys(depth)),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = node;
        }

        return node;
    }

    private List<SettingsNode> Items(int depth)
    {
        List<SettingsNode> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Node(depth + 1));
        }

        return items;
    }

    private OrderedDictionary<string, SettingsNode> Keys(int depth)
    {
        OrderedDictionary<string, SettingsNode> keys = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            SettingsNode key = Node(depth + 1);
            string name = SettingsNode.NormalKey(
                key.Text ?? throw new FormatException($"the key on line {key.Line} is not a word")
            );
            if (!keys.TryAdd(name, Node(depth + 1) with { Line = key.Line }))
            {
                throw new FormatException($"{SettingsProblems.Quote(name)} is given twice, again on line {key.Line}");
            }
        }

        return keys;
    }
}
