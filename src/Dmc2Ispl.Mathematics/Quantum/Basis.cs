namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>With an angle θ, outcomes 0 and 1 are (|0> ± e^(iθ)|1>)/√2. Without one they are |0> and |1>.</summary>
internal readonly record struct Basis(double? Angle);
