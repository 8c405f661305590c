using System.Globalization;
using Dmc2Ispl.Benchmarks;

const string Usage = """
    Usage: dotnet run -c Release --project tests/Dmc2Ispl.Benchmarks -- [--exe PATH] [--cut SECONDS] [WHAT...]

    WHAT is a section, or a family and a size such as `relay 12`. With none, every section but `further` runs.
      --exe PATH        measure this executable, and do not publish a native one
      --cut SECONDS     stop each run after this long (60)
      runaway NAME      measure one input of the section `limits`
      race NAME         measure one file of the section `engines`
      print FAMILY N    write that network to standard output, and any Stim file of it to this folder; measure nothing

    Sections:
      check        the large networks: time, memory, verdicts and exact counts
      full         networks whose substates are all named
      noise        P, Mean and Fidelity on large noisy networks
      secrecy      Guess, Attack and KeyRate
      time         repeaters that wait, a deadline, and the best policy
      codes        Faults, Guess and formulae on wide Clifford networks
      qsim         a dense vector against qsim ($QSIM, or qsim_base on the PATH)
      versus       check against MCMAS at its best
      knowledge    the muddy children and the dining cryptographers
      fairness     LTL under fairness, against MCMAS
      encodings    MCMAS on the compact encoding against the agents encoding
      kernels      the kernels against a plain copy and against sparse matrices
      startup      compiling teleportation against MCMAS checking the result
      compile      compiling large networks
      queries      probabilities on more than a million configurations
      growth       time and memory at ten times the size
      editing      how soon the language server follows an edit
      limits       runaway inputs: the peak under --max-memory, and how soon Ctrl-C or an edit stops them
      engines      the default against each engine alone, on the examples and large cases at three sizes
      further      each family at growing sizes, until it takes too long or too much memory

    The exit status is 1 if a result is wrong or a run fails, and 2 for bad usage. A missed target is only marked.
    """;

if (args is ["print", var printed, var printedSize] && Generate(printed, printedSize) is { } network)
{
    Console.Out.Write(network.Text);
    if (network.Circuit is var (name, circuit))
        File.WriteAllText(name, circuit);
    return 0;
}
if (args is [KernelSection.InThisProcess])
{
    KernelSection.Measure();
    return 0;
}

Dictionary<string, Action<Bench>> sections = new()
{
    ["check"] = CheckSections.Large,
    ["full"] = CheckSections.Full,
    ["noise"] = CheckSections.Noise,
    ["secrecy"] = CheckSections.Secrecy,
    ["time"] = CheckSections.Time,
    ["codes"] = CheckSections.Codes,
    ["qsim"] = DeepCircuit.AgainstQsim,
    ["versus"] = McmasSections.Versus,
    ["knowledge"] = CheckSections.Knowledge,
    ["fairness"] = McmasSections.Fairness,
    ["encodings"] = McmasSections.Encodings,
    ["kernels"] = KernelSection.RunNatively,
    ["startup"] = McmasSections.Startup,
    ["compile"] = CheckSections.Compile,
    ["queries"] = CheckSections.Queries,
    ["growth"] = CheckSections.Growth,
    ["editing"] = EditingSection.Run,
    ["limits"] = bench => LimitsSection.Run(bench, Runaways.All()),
    ["engines"] = bench => EnginesSection.Run(bench),
};
List<Action<Bench>> chosen = [];
List<Workload> singles = [];
string? executable = null;
var cut = 60;
for (var i = 0; i < args.Length; i++)
{
    var value = args.ElementAtOrDefault(i + 1);
    if (args[i] == "further" || sections.ContainsKey(args[i]))
    {
        chosen.Add(sections.GetValueOrDefault(args[i], CheckSections.Further));
        continue;
    }
    if (args[i] == "--exe" && File.Exists(value))
        executable = Path.GetFullPath(value);
    else if (args[i] == "runaway" && Runaways.All().FirstOrDefault(each => each.Name == value) is { } runaway)
        chosen.Add(bench => LimitsSection.Run(bench, [runaway]));
    else if (args[i] == "race" && value is not null)
        chosen.Add(bench => EnginesSection.Run(bench, value));
    else if (Generate(args[i], value) is { } workload)
        singles.Add(workload);
    else if (args[i] != "--cut" || !int.TryParse(value, CultureInfo.InvariantCulture, out cut) || cut < 1)
        return Refuse(args[i] == "--help" ? null : $"Cannot use `{string.Join(' ', args.Skip(i).Take(3))}`.");
    i++;
}
if (singles.Count > 0)
    chosen.Add(bench => CheckSections.Chosen(bench, singles));

try
{
    using var bench = new Bench(executable, TimeSpan.FromSeconds(cut));
    Console.WriteLine(Hardware.Describe());
    foreach (var section in chosen.Count > 0 ? chosen : [.. sections.Values])
        section(bench);
    return bench.Faults == 0 ? 0 : 1;
}
catch (InvalidOperationException exception)
{
    Console.Error.WriteLine(exception.Message);
    return 1;
}

static Workload? Generate(string family, string? size) =>
    CheckSections.AllFamilies.TryGetValue(family, out var generate)
    && int.TryParse(size, CultureInfo.InvariantCulture, out var n)
    && n >= Workloads.SmallestSize ? generate(n) : null;

static int Refuse(string? complaint)
{
    var families = $"Families, from size {Workloads.SmallestSize}: {string.Join(", ", CheckSections.AllFamilies.Keys.Order())}";
    (complaint is null ? Console.Out : Console.Error).WriteLine($"{complaint}\n{Usage}\n{families}".TrimStart());
    return complaint is null ? 0 : 2;
}
