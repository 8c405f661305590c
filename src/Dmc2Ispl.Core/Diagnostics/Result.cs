namespace Dmc2Ispl.Core.Diagnostics;

/// <summary>What a stage made, and what it has to say. The value is null exactly when there is an error.</summary>
internal sealed record Result<T>(T? Value, ImmutableArray<Diagnostic> Diagnostics)
    where T : class;
