namespace Dmc2Ispl.Engines.Planning;

/// <summary>An engine has found on the way that it cannot take a question. It stays fit for other questions.</summary>
/// <param name="reason">A clause such as "line 7 has a gate that is not Clifford".</param>
internal sealed class RefusalException(string reason) : Exception(reason);
