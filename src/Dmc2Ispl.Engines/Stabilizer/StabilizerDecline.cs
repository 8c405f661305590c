namespace Dmc2Ispl.Engines.Stabilizer;

/// <summary>The stabilizer engine cannot answer exactly, so it leaves the question to the others.</summary>
/// <param name="reason">A clause for people, with no full stop.</param>
internal sealed class StabilizerDecline(string reason) : Exception(reason);
