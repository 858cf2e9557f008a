using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;

namespace EdgeVitals.FaceModels;

/// <summary>What a layer gives: square planes, in ONNX's order of channel, row, column.</summary>
internal sealed record Tensor(string Name, int Channels, int Side);

/// <summary>
/// TensorFlow's two rules for the edge: stay inside, or pad so that only the stride shrinks the picture.
/// </summary>
internal enum Padding
{
    Valid,
    Same,
}

/// <summary>Builds an ONNX model from layers whose weights and rules are TensorFlow's.</summary>
internal sealed class OnnxGraph
{
    private const string InputName = "picture",
        OutputName = "values";

    private readonly GraphProto _graph = new() { Name = "face" };

    /// <summary>The model's input, less a mean colour and divided by 255.</summary>
    public Tensor Input(int side, float[] meanRgb)
    {
        string centred = Node("Sub", [ScaledInput(side).Name, Constant(meanRgb, 3, 1, 1)]);
        return new Tensor(Node("Div", [centred, Constant([255], 1)]), 3, side);
    }

    /// <summary>The model's input, which its caller has already scaled.</summary>
    public Tensor ScaledInput(int side)
    {
        _graph.Input.Add(Declare(InputName, 1, side, side, 3));
        return new Tensor(Node("Transpose", [InputName], Integers("perm", 0, 3, 1, 2)), 3, side);
    }

    public Tensor Convolve(
        Tensor input,
        Weight filter,
        float[]? bias,
        int stride = 1,
        Padding padding = Padding.Same
    ) => Convolution(input, filter, bias, stride, padding, groups: 1);

    /// <summary>
    /// A filter for each channel. Its values lie as those of a filter with one input and that many outputs.
    /// </summary>
    public Tensor Depthwise(
        Tensor input,
        Weight filter,
        int stride = 1,
        Padding padding = Padding.Same,
        float[]? bias = null
    )
    {
        Weight perChannel = filter with { Shape = [filter.Shape[0], filter.Shape[1], 1, input.Channels] };
        return Convolution(input, perChannel, bias, stride, padding, groups: input.Channels);
    }

    /// <summary>A fully connected layer over planes of one pixel.</summary>
    public Tensor Dense(Tensor input, Weight matrix, float[]? bias) =>
        Convolve(input, matrix with { Shape = [1, 1, .. matrix.Shape] }, bias);

    public Tensor Add(Tensor first, Tensor second) => first with { Name = Node("Add", [first.Name, second.Name]) };

    public Tensor Relu(Tensor input) => input with { Name = Node("Relu", [input.Name]) };

    public Tensor Relu6(Tensor input) => input with { Name = Node("Clip", [input.Name, Constant([0]), Constant([6])]) };

    /// <summary>Bilinear, with half-pixel centres, which is ONNX's default.</summary>
    public Tensor Enlarge(Tensor input, int factor)
    {
        var linear = new AttributeProto
        {
            Name = "mode",
            Type = AttributeProto.Types.AttributeType.String,
            S = ByteString.CopyFromUtf8("linear"),
        };
        string name = Node("Resize", [input.Name, "", Constant([1, 1, factor, factor], 4)], linear);
        return new Tensor(name, input.Channels, input.Side * factor);
    }

    public Tensor Prelu(Tensor input, Weight slopes) =>
        input with
        {
            Name = Node("PRelu", [input.Name, Constant(slopes.Values, input.Channels, 1, 1)]),
        };

    public Tensor Sigmoid(Tensor input) => input with { Name = Node("Sigmoid", [input.Name]) };

    public Tensor Softmax(Tensor input) => input with { Name = Node("Softmax", [input.Name], Integer("axis", 1)) };

    public Tensor MaxPool(Tensor input, int size, int stride, Padding padding) =>
        Pool("MaxPool", input, size, stride, padding);

    public Tensor AveragePool(Tensor input, int size, int stride) =>
        Pool("AveragePool", input, size, stride, Padding.Valid);

    /// <summary>Adds zeros after the last channel, row and column.</summary>
    public Tensor Grow(Tensor input, int channels, int side)
    {
        if (input.Channels == channels && input.Side == side)
        {
            return input;
        }

        var amounts = new TensorProto
        {
            Name = NewName(),
            DataType = (int)TensorProto.Types.DataType.Int64,
            Dims = { 8 },
            Int64Data = { 0, 0, 0, 0, 0, channels - input.Channels, side - input.Side, side - input.Side },
        };
        _graph.Initializer.Add(amounts);
        return new Tensor(Node("Pad", [input.Name, amounts.Name]), channels, side);
    }

    public Tensor Join(params Tensor[] parts) =>
        new(
            Node("Concat", [.. parts.Select(part => part.Name)], Integer("axis", 1)),
            parts.Sum(part => part.Channels),
            parts[0].Side
        );

    /// <summary>The model's file. Its one output holds these results, one after the other.</summary>
    public byte[] Finish(params Tensor[] results)
    {
        if (results.Any(result => result.Side != 1))
        {
            throw new NotSupportedException("a result must be one pixel wide, or its order would not be TensorFlow's");
        }

        return FinishPlanes(results);
    }

    /// <summary>The same for results of one size, each as whole planes: by channel, then row, then column.</summary>
    public byte[] FinishPlanes(params Tensor[] results)
    {
        Tensor all = Join(results);
        _graph.Node.Add(
            new NodeProto
            {
                OpType = "Flatten",
                Input = { all.Name },
                Output = { OutputName },
            }
        );
        _graph.Output.Add(Declare(OutputName, 1, all.Channels * all.Side * all.Side));
        return new ModelProto
        {
            IrVersion = 7,
            OpsetImport = { new OperatorSetIdProto { Version = 13 } },
            Graph = _graph,
        }.ToByteArray();
    }

    private static ValueInfoProto Declare(string name, params int[] shape)
    {
        var sizes = new TensorShapeProto
        {
            Dim = { shape.Select(size => new TensorShapeProto.Types.Dimension { DimValue = size }) },
        };
        var floats = new TypeProto.Types.Tensor { ElemType = (int)TensorProto.Types.DataType.Float, Shape = sizes };
        return new ValueInfoProto
        {
            Name = name,
            Type = new TypeProto { TensorType = floats },
        };
    }

    private static AttributeProto Integer(string name, long value) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Int,
            I = value,
        };

    private static AttributeProto Integers(string name, params long[] values) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Ints,
            Ints = { values },
        };

    /// <summary>
    /// The attributes of a sliding window, and the side of its result. An odd pixel of padding goes at the end.
    /// </summary>
    private static (AttributeProto[] Attributes, int Side) Window(int inputSide, int size, int stride, Padding padding)
    {
        int side = padding == Padding.Same ? (inputSide + stride - 1) / stride : ((inputSide - size) / stride) + 1;
        int added = Math.Max(0, ((side - 1) * stride) + size - inputSide);
        int before = added / 2,
            after = added - before;
        AttributeProto pads = Integers("pads", before, before, after, after);
        return ([Integers("kernel_shape", size, size), Integers("strides", stride, stride), pads], side);
    }

    private Tensor Pool(string kind, Tensor input, int size, int stride, Padding padding)
    {
        (AttributeProto[] window, int side) = Window(input.Side, size, stride, padding);
        return new Tensor(Node(kind, [input.Name], window), input.Channels, side);
    }

    private Tensor Convolution(Tensor input, Weight filter, float[]? bias, int stride, Padding padding, int groups)
    {
        int size = filter.Shape[0],
            inputs = filter.Shape[2],
            outputs = filter.Shape[3];

        // ONNX wants outputs, inputs, height, width.
        float[] turned = new float[filter.Values.Length];
        for (int i = 0; i < turned.Length; i++)
        {
            int output = i % outputs,
                channel = i / outputs % inputs,
                tap = i / outputs / inputs;
            turned[(((output * inputs) + channel) * size * size) + tap] = filter.Values[i];
        }

        (AttributeProto[] window, int side) = Window(input.Side, size, stride, padding);
        string[] operands =
        [
            input.Name,
            Constant(turned, outputs, inputs, size, size),
            Constant(bias ?? new float[outputs], outputs),
        ];
        return new Tensor(Node("Conv", operands, [.. window, Integer("group", groups)]), outputs, side);
    }

    private string Constant(float[] values, params long[] shape)
    {
        var constant = new TensorProto
        {
            Name = NewName(),
            DataType = (int)TensorProto.Types.DataType.Float,
            Dims = { shape },
            RawData = ByteString.CopyFrom(MemoryMarshal.AsBytes(values.AsSpan())),
        };
        _graph.Initializer.Add(constant);
        return constant.Name;
    }

    private string Node(string kind, string[] inputs, params AttributeProto[] attributes)
    {
        string name = NewName();
        _graph.Node.Add(
            new NodeProto
            {
                OpType = kind,
                Input = { inputs },
                Output = { name },
                Attribute = { attributes },
            }
        );
        return name;
    }

    private string NewName() => $"t{_graph.Node.Count + _graph.Initializer.Count}";
}
