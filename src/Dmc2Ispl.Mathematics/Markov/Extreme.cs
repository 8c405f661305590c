namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>Whether the least or the greatest value over all schedulers is asked for.</summary>
internal enum Extreme { Min, Max }
